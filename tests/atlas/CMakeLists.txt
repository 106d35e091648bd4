bake_tests(atlas LINK bake_atlas)
