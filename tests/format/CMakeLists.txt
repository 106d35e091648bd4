bake_tests(format)
