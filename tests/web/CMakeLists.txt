# The web module and its adapters, in Chromium.
foreach(name format module engines)
    add_test(NAME web-${name} COMMAND node --test ${CMAKE_CURRENT_SOURCE_DIR}/${name}.test.js)
endforeach()
set_tests_properties(web-module web-engines
    PROPERTIES FIXTURES_REQUIRED sample ENVIRONMENT BAKE_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 900)
