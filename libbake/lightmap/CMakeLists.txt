bake_module(lightmap PUBLIC bake_gltf bake_pack bake_probes)
set_source_files_properties(shard_file.cpp PROPERTIES COMPILE_DEFINITIONS BAKE_VERSION="${PROJECT_VERSION}")
