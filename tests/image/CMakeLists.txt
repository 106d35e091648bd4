bake_tests(image)
