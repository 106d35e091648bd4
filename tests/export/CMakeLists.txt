bake_tests(export LINK bake_export bake_pack)
