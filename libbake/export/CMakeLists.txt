bake_module(export PUBLIC bake_gltf PRIVATE bake_atlas bake_roles bake_ibl bake_pack bake_runtime)
bake_embed(bake_export godotFile ${PROJECT_SOURCE_DIR}/data/godot)
bake_embed(bake_export webFile ${PROJECT_SOURCE_DIR}/web)
