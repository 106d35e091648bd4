bake_module(pipeline PUBLIC bake_gltf)
