bake_module(scene PUBLIC bake_image)
