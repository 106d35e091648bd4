find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(bake_tool_common STATIC ${sources})
target_include_directories(bake_tool_common PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_compile_definitions(bake_tool_common PRIVATE BAKE_VERSION="${PROJECT_VERSION}")
target_link_libraries(bake_tool_common PUBLIC bake_core PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
