find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(BAKE_SANITIZE)
    # The sanitizers need their own operator new.
    list(FILTER sources EXCLUDE REGEX "/allocator\\.cpp$")
endif()
add_library(bake_tool_common STATIC ${sources})
target_include_directories(bake_tool_common PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_compile_definitions(bake_tool_common PRIVATE BAKE_VERSION="${PROJECT_VERSION}")
target_link_libraries(bake_tool_common PUBLIC bake_image PRIVATE CLI11::CLI11)
