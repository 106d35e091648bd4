bake_tests(preview LINK bake_preview bake_reflections bake_ibl bake_occlusion TOOLS bake-receivers bake-export)
set_tests_properties(preview PROPERTIES ENVIRONMENT MESA_GLES_VERSION_OVERRIDE=3.0)
add_test(NAME compute-pass COMMAND preview-tests [compute])
set_tests_properties(compute-pass PROPERTIES ENVIRONMENT MESA_GLES_VERSION_OVERRIDE=3.1)
