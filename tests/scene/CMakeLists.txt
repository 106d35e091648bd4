bake_tests(scene LINK ${DRACO} ${MESHOPTIMIZER})
