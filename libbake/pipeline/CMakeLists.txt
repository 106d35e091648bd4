bake_module(pipeline PUBLIC bake_scene)
