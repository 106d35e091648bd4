# Run `build/make-sample -o data/sample` after changing these sources.
add_executable(make-sample main.cpp room.cpp props.cpp pictures.cpp)
target_link_libraries(make-sample PRIVATE bake_tool_common bake_gltf bake_runtime)
set_target_properties(make-sample PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
