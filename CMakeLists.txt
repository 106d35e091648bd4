cmake_minimum_required(VERSION 3.25)
project(bake VERSION 0.2.0 DESCRIPTION "Lighting bakers for mobile games" LANGUAGES C CXX)

option(BAKE_TOOLS "Build the bakers. Without them, only the runtime and the shaders are built." ON)
option(BAKE_TESTS "Build the tests and the examples" ${PROJECT_IS_TOP_LEVEL})
option(BAKE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(cmake/Compiler.cmake)
include(cmake/Embed.cmake)
include(cmake/Targets.cmake)

# A module may include only those before it in this list, and of those only the ones that it links.
set(BAKE_MODULES format runtime)
if(BAKE_TOOLS)
    list(APPEND BAKE_MODULES core image scene gltf trace atlas roles ibl occlusion
        light transport probes pack lightmap reflections export pipeline preview live)
endif()
foreach(module ${BAKE_MODULES})
    add_subdirectory(libbake/${module})
endforeach()
add_library(bake::runtime ALIAS bake_runtime)

if(BAKE_TOOLS)
    add_library(bake_all INTERFACE)
    list(TRANSFORM BAKE_MODULES PREPEND bake_ OUTPUT_VARIABLE libraries)
    target_link_libraries(bake_all INTERFACE ${libraries})
    add_library(bake::bake ALIAS bake_all)
    add_subdirectory(tools)
endif()
include(cmake/Install.cmake)

if(BAKE_TOOLS AND BAKE_TESTS)
    enable_testing()
    add_subdirectory(data/sample/source)
    add_subdirectory(tests)
    if(NOT BAKE_SANITIZE)
        add_subdirectory(bench)
    endif()
endif()
