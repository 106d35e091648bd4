find_package(pugixml REQUIRED)
# The parts of the models plugin that read a file beside Assimp.
set(model_readers collada_facts fbx_facts fbx_records ply_length three_ds_facts wavefront_text)
list(TRANSFORM model_readers REPLACE ".+" "${PROJECT_SOURCE_DIR}/libbake/gltf/plugin/\\0.cpp")
add_library(bake_fuzz_targets STATIC targets/targets.cpp targets/export_target.cpp targets/model_targets.cpp
    ${model_readers})
target_include_directories(bake_fuzz_targets PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(bake_fuzz_targets PUBLIC bake_pipeline PRIVATE bake_export bake_runtime pugixml::pugixml)
set_source_files_properties(targets/export_target.cpp PROPERTIES
    COMPILE_DEFINITIONS "BAKE_LISTINGS=\"${PROJECT_SOURCE_DIR}/tests/export/frozen\"")
bake_tests(fuzz LINK bake_fuzz_targets)

# scripts/fuzz builds it with Clang.
add_executable(fuzzer EXCLUDE_FROM_ALL targets/libfuzzer.cpp)
target_link_libraries(fuzzer PRIVATE bake_fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
