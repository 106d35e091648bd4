# The runtime finds GLES as it runs, so it builds with no header and no library of it.
bake_module(runtime PUBLIC bake_format PRIVATE ${CMAKE_DL_LIBS})
file(GLOB internal CONFIGURE_DEPENDS internal/*.cpp)
target_sources(bake_runtime PRIVATE ${internal})
bake_embed(bake_runtime shaderFile ${PROJECT_SOURCE_DIR}/data/shaders)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/libbake/runtime.h ${PROJECT_BINARY_DIR}/include/runtime/bake/runtime.h SYMBOLIC)

include(${PROJECT_SOURCE_DIR}/cmake/BakeGles.cmake)
target_link_libraries(bake_runtime INTERFACE ${BAKE_GLES_FOR_GAME})
