find_package(Catch2 2 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(bake_test_support STATIC ${sources})
target_include_directories(bake_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(bake_test_support PUBLIC bake_gltf Catch2::Catch2)
target_compile_definitions(bake_test_support PUBLIC CATCH_CONFIG_FAST_COMPILE)
set_source_files_properties(process.cpp PROPERTIES
    COMPILE_DEFINITIONS "BAKE_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BAKE_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
