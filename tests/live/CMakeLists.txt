bake_tests(live LINK bake_live bake_occlusion)
