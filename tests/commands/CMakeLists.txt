bake_tests(commands TOOLS bake-project bake-diff bake-preview)
