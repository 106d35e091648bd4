#!/usr/bin/env bash
# The commands that wrote these folders, with release 0.2.0 on PATH. A newer release must not write them again.
set -euo pipefail
cd "$(dirname "$0")"
test "$(bake-receivers --version)" = "bake-receivers 0.2.0"
hall=../sources/hall.gltf
sky=../../0.1.0/sources/sky.hdr

# Format 2: pages and shared meshes. Directions, five mixed lights that share channels, reflections, and probes that
# know their walls. Key lights and the pictures for people are left out, since they are large and 0.1.0 has them.
bake-receivers $hall -o paged --texels-per-metre 2 --page-size 32 --padding 1 --share-meshes --quality draft \
    --dynamic 提灯 --mixed 'sconce_*' --directional --reflections 1 --probes 1.5 --format r11g11b10f --zstd
rm paged/keyed_probes.* paged/lightmap.exr paged/pages/*/lightmap.exr
prefilter-cubemap $sky -o paged/env.ktx2 --size 4 --format rgb9e5
bake-fgd-lut -o paged/fgd.ktx2 --size 4
bake-export paged -o astc --target device

# The other two families of textures. The second is an export for the web, less its copy of the module.
bake-receivers $hall -o small --size 32 --quality draft --dynamic 提灯 --mixed sconce_0 --directional
bake-fgd-lut -o small/fgd.ktx2 --size 4
bake-export small -o etc2 --target device --textures etc2
bake-export small -o web --target three
rm -r small web/bake web/example.* web/switches.js
