add_subdirectory(common)

# What a tool does besides writing files, for those whose work bake-preview --watch does too.
add_library(bake_tool_cubemap STATIC cubemap/bake_cubemap.cpp)
target_link_libraries(bake_tool_cubemap PUBLIC bake_tool_common bake_ibl)
add_library(bake_tool_cones STATIC cones/add_cones.cpp)
target_link_libraries(bake_tool_cones PUBLIC bake_tool_common bake_occlusion)
add_library(bake_tool_receivers STATIC receivers/layout_options.cpp receivers/options.cpp receivers/reflections.cpp)
target_link_libraries(bake_tool_receivers PUBLIC bake_tool_common bake_lightmap bake_reflections)

bake_tool(prefilter-cubemap bake_tool_cubemap)
bake_tool(bake-fgd-lut bake_ibl)
bake_tool(bake-specocc-lut bake_occlusion)
bake_tool(bake-visibility-cones bake_tool_cones)
bake_tool(bake-receivers bake_tool_receivers)
target_sources(bake-receivers PRIVATE receivers/outputs.cpp)
bake_tool(bake-export bake_export)
find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
bake_tool(bake-preview bake_live bake_pipeline bake_tool_cubemap bake_tool_cones bake_tool_receivers PkgConfig::httplib)
target_sources(bake-preview PRIVATE watch/recipes.cpp watch/server.cpp watch/watch.cpp)
bake_tool(bake-project bake_pipeline)
bake_tool(bake-diff bake_pipeline)

add_dependencies(bake-project prefilter-cubemap bake-fgd-lut bake-specocc-lut bake-visibility-cones bake-receivers
    bake-export)
# --watch asks them for the keys that a project may have.
add_dependencies(bake-preview prefilter-cubemap bake-visibility-cones bake-receivers bake-export)
add_executable(bake::bake-project ALIAS bake-project)
