bake_module(reflections PUBLIC bake_lightmap PRIVATE bake_ibl bake_roles)
