bake_module(roles PUBLIC bake_atlas bake_gltf)
