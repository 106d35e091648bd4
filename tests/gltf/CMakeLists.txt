bake_tests(gltf LINK ${DRACO} ${MESHOPTIMIZER})
