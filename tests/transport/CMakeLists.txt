bake_tests(transport LINK bake_transport)
