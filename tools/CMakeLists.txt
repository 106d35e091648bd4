add_subdirectory(common)

bake_tool(prefilter-cubemap bake_ibl)
bake_tool(bake-fgd-lut bake_ibl)
bake_tool(bake-specocc-lut bake_occlusion)
bake_tool(bake-visibility-cones bake_occlusion)
bake_tool(bake-receivers bake_lightmap bake_reflections)
target_sources(bake-receivers PRIVATE receivers/layout_options.cpp receivers/outputs.cpp receivers/reflections.cpp)
bake_tool(bake-export bake_export)
bake_tool(bake-preview bake_preview)
bake_tool(bake-project bake_pipeline)
bake_tool(bake-diff bake_pipeline)

add_dependencies(bake-project prefilter-cubemap bake-fgd-lut bake-specocc-lut bake-visibility-cones bake-receivers
    bake-export)
add_executable(bake::bake-project ALIAS bake-project)
