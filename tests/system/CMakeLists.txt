# The whole product, as its users meet it.
add_executable(minimal-game ${PROJECT_SOURCE_DIR}/examples/minimal/main.cpp)
target_link_libraries(minimal-game PRIVATE bake::runtime ${EGL})

set(sample ${PROJECT_BINARY_DIR}/sample)
add_test(NAME sample-bake COMMAND bake-project ${PROJECT_SOURCE_DIR}/data/sample/project.toml -o ${sample})
set_tests_properties(sample-bake PROPERTIES FIXTURES_SETUP sample)

add_executable(sample-tests sample_test.cpp)
target_link_libraries(sample-tests PRIVATE bake_test_support bake_gltf bake_preview)
add_test(NAME sample COMMAND sample-tests)
add_test(NAME viewer COMMAND node --test ${CMAKE_CURRENT_SOURCE_DIR}/viewer.test.js)
add_test(NAME watch COMMAND node --test ${CMAKE_CURRENT_SOURCE_DIR}/watch.test.js)
set_tests_properties(watch PROPERTIES ENVIRONMENT BAKE_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 600)
foreach(script docs install slurm)
    add_test(NAME ${script} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}_test.sh ${PROJECT_BINARY_DIR})
endforeach()
set_tests_properties(sample viewer PROPERTIES FIXTURES_REQUIRED sample ENVIRONMENT BAKE_BUILD=${PROJECT_BINARY_DIR})
set_tests_properties(sample viewer docs install slurm PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77)
