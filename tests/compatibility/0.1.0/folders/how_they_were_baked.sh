#!/usr/bin/env bash
# The commands that wrote these folders, with release 0.1.0 on PATH. A newer release must not write them again.
# `yard` is ../projects/yard.toml under the sample's sky, less its FGD table.
set -euo pipefail
cd "$(dirname "$0")"
test "$(bake-receivers --version)" = "bake-receivers 0.1.0"
sky=../sources/sky.hdr

# Six dynamic lights over one floor, so that there are additive batches; cones in a texture; every table.
bake-visibility-cones ../sources/lamps.gltf -o lamps/scene.glb --texture 32 --max-distance 2
bake-receivers lamps/scene.glb -o lamps/new --size 32 --quality draft --env $sky --keep 0.999 --layers \
    --dynamic 'lamp_*' --dynamic sign --dynamic environment --realtime torch
mv lamps/new/* lamps
rmdir lamps/new
rm lamps/layers/{lamp_*,environment}.exr
prefilter-cubemap $sky -o lamps/env.ktx2 --size 4 --format r11g11b10f --mapping filament --extract-sun
prefilter-cubemap $sky -o lamps/sheen.ktx2 --size 4 --format rgba16f --lobe charlie
bake-fgd-lut -o lamps/fgd.ktx2 --size 8
bake-specocc-lut -o lamps/specocc.ktx2 --size 4 --format r16f

# A spot and a sun as key lights, behind tinted glass; RGBM; half-float cones in tangent space.
bake-visibility-cones ../sources/keys.gltf -o cones.glb --precision f16 --space tangent --max-distance 2
bake-receivers cones.glb -o keyed --size 32 --quality draft --dynamic spot --probes 1.5 --format rgbm8
prefilter-cubemap $sky -o keyed/env.ktx2 --size 4 --format rgbm8 --mapping unity

# ASTC, both HDR and LDR, under Zstandard; 16-bit cones in a colour.
bake-visibility-cones ../sources/keys.gltf -o cones.glb --precision u16 --attribute COLOR_1 --max-distance 2
bake-receivers cones.glb -o astc --size 32 --quality draft --dynamic sun --format astc-hdr --zstd
prefilter-cubemap $sky -o astc/env.ktx2 --size 8 --format astc-hdr --mapping linear --zstd
prefilter-cubemap $sky -o astc/sheen.ktx2 --size 2 --format rgba32f --lobe charlie
bake-specocc-lut -o astc/specocc.ktx2 --size 8 --format astc
rm cones.glb
