find_package(embree 4 QUIET)
if(NOT embree_FOUND)
    find_package(embree 3.13 REQUIRED)
endif()

bake_module(trace PUBLIC bake_scene PRIVATE embree)
