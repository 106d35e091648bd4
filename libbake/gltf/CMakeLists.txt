find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(assimp REQUIRED)
find_package(pugixml REQUIRED)
find_library(DRACO draco REQUIRED)
find_library(MESHOPTIMIZER meshoptimizer REQUIRED)

bake_module(gltf PUBLIC bake_scene PRIVATE Eigen3::Eigen ${DRACO} ${MESHOPTIMIZER})
file(GLOB plugin_sources CONFIGURE_DEPENDS plugin/*.cpp)
bake_plugin(models SOURCES ${plugin_sources} LINK bake_gltf pugixml::pugixml assimp::assimp)
