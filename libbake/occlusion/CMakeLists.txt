find_package(Eigen3 3.4 REQUIRED NO_MODULE)

bake_module(occlusion PUBLIC bake_roles PRIVATE Eigen3::Eigen)
