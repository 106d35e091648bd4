file(GLOB fixtures CONFIGURE_DEPENDS fixtures/*.cpp)
add_library(bake_runtime_fixtures STATIC ${fixtures})
target_include_directories(bake_runtime_fixtures PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(bake_runtime_fixtures PUBLIC bake_runtime)

# On Mesa, which leaks memory that is not ours.
bake_tests(runtime LINK bake_runtime_fixtures bake_export bake_pack ${EGL} ${GLES})
set_tests_properties(runtime PROPERTIES ENVIRONMENT "MESA_GLES_VERSION_OVERRIDE=3.0;LSAN_OPTIONS=detect_leaks=0")

# With no GPU, so leaks count here. scripts/portability builds the same with other toolchains.
file(GLOB portable CONFIGURE_DEPENDS portable/*.cpp)
add_executable(portable-tests ${portable})
target_link_libraries(portable-tests PRIVATE bake_test_support bake_runtime_fixtures)
add_test(NAME portable COMMAND portable-tests)

add_test(NAME shader-pack COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/shader_pack_test.py)

if(NOT BAKE_SANITIZE)
    add_executable(sample-costs-tests sample/costs_test.cpp)
    target_link_libraries(sample-costs-tests PRIVATE bake_test_support bake_runtime_fixtures bake_export)
    add_test(NAME sample-costs COMMAND sample-costs-tests)
    set_tests_properties(sample-costs PROPERTIES FIXTURES_REQUIRED sample)

    # The test "install" builds it. This gives clang-tidy its flags.
    add_library(export-and-draw OBJECT EXCLUDE_FROM_ALL installed/export_and_draw.cpp)
    target_link_libraries(export-and-draw PRIVATE bake::bake)
endif()
