bake_tests(reference LINK bake_preview)
