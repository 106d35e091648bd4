find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(assimp REQUIRED)
find_library(DRACO draco REQUIRED)
find_library(MESHOPTIMIZER meshoptimizer REQUIRED)

bake_module(gltf PUBLIC bake_scene PRIVATE Eigen3::Eigen ${DRACO} ${MESHOPTIMIZER})
bake_plugin(models SOURCES plugin/assimp.cpp plugin/assimp_materials.cpp plugin/model_text.cpp LINK bake_gltf assimp::assimp)
