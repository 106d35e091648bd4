bake_tests(roles LINK bake_lightmap bake_preview bake_occlusion)
