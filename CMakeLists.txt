cmake_minimum_required(VERSION 3.25)
project(bake VERSION 0.1.0 DESCRIPTION "Lighting bakers for mobile games" LANGUAGES C CXX)

option(BAKE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BAKE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(cmake/Compiler.cmake)
include(cmake/Targets.cmake)

# A module may include only those before it in this list, and of those only the ones that it links.
foreach(module format core image scene trace atlas ibl occlusion lightmap pipeline runtime preview)
    if(EXISTS ${PROJECT_SOURCE_DIR}/libbake/${module}/CMakeLists.txt)
        add_subdirectory(libbake/${module})
    endif()
endforeach()
add_subdirectory(tools)

if(BAKE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
