bake_module(pipeline PUBLIC bake_gltf PRIVATE bake_export bake_pack)
