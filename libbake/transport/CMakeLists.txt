bake_module(transport PUBLIC bake_light)
