# A project of its own, for scripts/portability. It takes the runtime as a game does, and none of the bakers.
cmake_minimum_required(VERSION 3.25)
project(portable-runtime C CXX)

set(BAKE_TOOLS OFF CACHE BOOL "")
set(BAKE_LINK_GLES OFF CACHE BOOL "")
add_subdirectory(../../.. bake)
# Most of the time goes into the standard headers. The main build shows a missing #include of GCC's.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_precompile_headers(bake_format PRIVATE
        <algorithm> <array> <cmath> <functional> <memory> <optional> <span> <stdexcept> <string> <vector>)
    target_precompile_headers(bake_runtime REUSE_FROM bake_format)
endif()

find_package(Catch2 2 REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp ../fixtures/*.cpp)
add_executable(portable-tests ${sources} ../../support/main.cpp)
target_include_directories(portable-tests PRIVATE ../..)
target_compile_definitions(portable-tests PRIVATE CATCH_CONFIG_FAST_COMPILE)
target_link_libraries(portable-tests PRIVATE bake::runtime Catch2::Catch2)
