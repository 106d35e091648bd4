bake_module(format)
