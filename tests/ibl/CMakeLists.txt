find_package(hwy REQUIRED)

bake_tests(ibl LINK bake_ibl hwy::hwy)
