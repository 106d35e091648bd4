bake_module(image PUBLIC bake_core)
