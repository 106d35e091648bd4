add_subdirectory(common)

bake_tool(prefilter-cubemap bake_ibl)
bake_tool(bake-fgd-lut bake_ibl)
bake_tool(bake-specocc-lut bake_occlusion)
