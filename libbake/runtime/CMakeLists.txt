find_library(GLES GLESv2 REQUIRED)

bake_module(runtime PUBLIC bake_format ${GLES})
bake_embed(bake_runtime shaderFile ${PROJECT_SOURCE_DIR}/data/shaders)
