add_executable(minimal-baker ${PROJECT_SOURCE_DIR}/examples/baker/main.cpp)
target_link_libraries(minimal-baker PRIVATE bake::bake)
set_target_properties(minimal-baker PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

bake_tests(commands TOOLS bake-project bake-diff bake-preview minimal-baker)
