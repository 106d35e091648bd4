find_package(Eigen3 3.4 REQUIRED NO_MODULE)

bake_module(occlusion PUBLIC bake_atlas bake_gltf PRIVATE Eigen3::Eigen)
