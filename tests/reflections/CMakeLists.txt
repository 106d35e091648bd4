bake_tests(reflections LINK bake_reflections)
