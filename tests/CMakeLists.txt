# Quick to compile, and quick enough for the brute-force answers.
add_compile_options(-Og)

add_subdirectory(support)
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER suites EXCLUDE REGEX "/support/CMakeLists.txt$")
if(BAKE_SANITIZE)
    # These drive Mesa, a browser and whole-size bakes, which are slow there and leak memory that is not ours.
    list(FILTER suites EXCLUDE REGEX "/(engines|preview|system|web)/CMakeLists.txt$")
endif()
foreach(suite ${suites})
    cmake_path(GET suite PARENT_PATH folder)
    add_subdirectory(${folder})
endforeach()
