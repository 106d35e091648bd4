bake_tests(core)
