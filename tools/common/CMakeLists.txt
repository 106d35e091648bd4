find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(bake_tool_common STATIC ${sources})
target_include_directories(bake_tool_common PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_compile_definitions(bake_tool_common PRIVATE BAKE_VERSION="${PROJECT_VERSION}")
target_link_libraries(bake_tool_common PUBLIC bake_image PRIVATE CLI11::CLI11)
