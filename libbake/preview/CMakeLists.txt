find_library(EGL EGL REQUIRED)

bake_module(preview PUBLIC bake_runtime bake_trace PRIVATE bake_export bake_roles bake_ibl ${EGL})
bake_embed(bake_preview viewerFile ${PROJECT_SOURCE_DIR}/data/viewer)
