# The kinds of target in this project.

# bake_module(NAME [PUBLIC target...] [PRIVATE target...])
# The static library bake_NAME, from the sources in the current folder. Its headers are reachable as "bake/NAME/x.h"
# only by targets that link it, which is what keeps includes pointing one way.
function(bake_module name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "PUBLIC;PRIVATE")
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    set(include_root ${PROJECT_BINARY_DIR}/include/${name})
    file(MAKE_DIRECTORY ${include_root}/bake)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/bake/${name} SYMBOLIC)
    add_library(bake_${name} STATIC ${sources})
    target_include_directories(bake_${name} PUBLIC $<BUILD_INTERFACE:${include_root}>)
    target_compile_features(bake_${name} PUBLIC cxx_std_20)
    target_link_libraries(bake_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()

# bake_plugin(NAME SOURCES file... LINK target...)
# lib/bake/NAME.so, which findPluginSymbol() loads on first need.
function(bake_plugin name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
    add_library(bake_plugin_${name} MODULE ${arg_SOURCES})
    target_link_libraries(bake_plugin_${name} PRIVATE ${arg_LINK})
    set_target_properties(bake_plugin_${name} PROPERTIES
        PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/bake)
    set_property(GLOBAL APPEND PROPERTY BAKE_PLUGINS bake_plugin_${name})
endfunction()

# bake_tool(some-name target...)
# bin/some-name, from some_name.cpp.
function(bake_tool name)
    string(REPLACE "-" "_" stem ${name})
    add_executable(${name} ${stem}.cpp)
    target_link_libraries(${name} PRIVATE bake_tool_common ${ARGN})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    set_property(GLOBAL APPEND PROPERTY BAKE_COMMANDS ${name})
endfunction()

# bake_tests(NAME [LINK target...] [TOOLS tool...])
# The Catch2 program NAME-tests, from the sources in the current folder. TOOLS are the commands that it runs.
function(bake_tests name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LINK;TOOLS")
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    add_executable(${name}-tests ${sources})
    target_link_libraries(${name}-tests PRIVATE bake_test_support ${arg_LINK})
    set_target_properties(${name}-tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    add_dependencies(${name}-tests bake_plugin_images bake_plugin_models ${arg_TOOLS})
    add_test(NAME ${name} COMMAND ${name}-tests)
    # GCC 12's leak checker guesses where a loaded library's thread-local data lies, and now and then crashes on its guess.
    set_tests_properties(${name} PROPERTIES TIMEOUT 900
        ENVIRONMENT_MODIFICATION "ASAN_OPTIONS=string_append::intercept_tls_get_addr=0")
endfunction()
