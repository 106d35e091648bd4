bake_tests(lightmap LINK bake_lightmap bake_preview)
