# The programs that scripts/bench needs beside the tools.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)

add_executable(make-inputs make_inputs.cpp)
target_link_libraries(make-inputs PRIVATE bake_tool_common bake_gltf)

add_executable(trace-reference trace_reference.cpp)
target_link_libraries(trace-reference PRIVATE bake_tool_common bake_preview)

add_executable(change-light change_light.cpp)
target_link_libraries(change-light PRIVATE bake_preview bake_export)

find_package(embree 3.13 QUIET)
if(embree_FOUND)
    add_executable(ray-loop ray_loop.cpp)
    target_link_libraries(ray-loop PRIVATE bake_tool_common bake_occlusion embree)
    target_link_options(ray-loop PRIVATE LINKER:--wrap=rtcIntersect8,--wrap=rtcIntersect16)
endif()

get_directory_property(helpers BUILDSYSTEM_TARGETS)
add_custom_target(bench DEPENDS ${helpers} bake-project bake-preview bake-diff bake-export)
