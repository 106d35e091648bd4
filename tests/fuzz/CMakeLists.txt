add_library(bake_fuzz_targets STATIC targets/targets.cpp)
target_include_directories(bake_fuzz_targets PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(bake_fuzz_targets PUBLIC bake_pipeline)
bake_tests(fuzz LINK bake_fuzz_targets)

# scripts/fuzz builds it with Clang.
add_executable(fuzzer EXCLUDE_FROM_ALL targets/libfuzzer.cpp)
target_link_libraries(fuzzer PRIVATE bake_fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
