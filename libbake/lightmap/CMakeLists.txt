find_package(hwy REQUIRED)

bake_module(lightmap PUBLIC bake_atlas bake_gltf PRIVATE hwy::hwy)
set_source_files_properties(shard_file.cpp PROPERTIES COMPILE_DEFINITIONS BAKE_VERSION="${PROJECT_VERSION}")
