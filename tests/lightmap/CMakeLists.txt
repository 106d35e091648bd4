find_package(hwy REQUIRED)

bake_tests(lightmap LINK bake_lightmap bake_preview hwy::hwy)
