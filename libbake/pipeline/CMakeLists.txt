bake_module(pipeline PUBLIC bake_gltf PRIVATE bake_pack)
