find_package(Eigen3 3.4 REQUIRED NO_MODULE)

bake_module(atlas PUBLIC bake_trace PRIVATE Eigen3::Eigen)
