find_package(Eigen3 3.4 REQUIRED NO_MODULE)

bake_module(pack PUBLIC bake_atlas PRIVATE Eigen3::Eigen)
