bake_module(pack PUBLIC bake_atlas)
