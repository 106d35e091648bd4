bake_module(light PUBLIC bake_roles)
