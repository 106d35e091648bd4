find_library(EGL EGL REQUIRED)
find_library(GLES GLESv2 REQUIRED)

bake_module(preview PUBLIC bake_runtime bake_trace PRIVATE bake_export bake_roles bake_ibl PkgConfig::deflate
    ${EGL} ${GLES})
bake_embed(bake_preview viewerFile ${PROJECT_SOURCE_DIR}/data/viewer)
