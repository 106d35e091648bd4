bake_tests(occlusion LINK bake_occlusion)
