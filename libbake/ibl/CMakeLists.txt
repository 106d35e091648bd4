find_package(hwy REQUIRED)

bake_module(ibl PUBLIC bake_image PRIVATE hwy::hwy)
