add_subdirectory(common)

bake_tool(prefilter-cubemap bake_ibl)
bake_tool(bake-fgd-lut bake_ibl)
bake_tool(bake-specocc-lut bake_occlusion)
bake_tool(bake-visibility-cones bake_occlusion)
bake_tool(bake-receivers bake_lightmap)
