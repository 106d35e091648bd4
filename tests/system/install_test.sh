#!/usr/bin/env bash
# Unpacks the .deb somewhere else, and there bakes, previews and builds a project that links both targets.
# usage: install_test.sh BUILD
set -euxo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cpack --config "$1/CPackConfig.cmake" -B package
dpkg-deb --field package/*.deb Depends | grep libembree | grep ninja-build
dpkg-deb --extract package/*.deb root
test -s root/usr/share/man/man1/bake-receivers.1
bash -n root/usr/share/bash-completion/completions/bake-receivers

cp -r "$root/examples/minimal" game
cat >>game/CMakeLists.txt <<EOF
add_executable(baker baker.cpp)
target_link_libraries(baker PRIVATE bake::bake)
bake_assets(assets PROJECT "$root/tests/golden/project.toml" OUTPUT baked)
EOF
cat >game/baker.cpp <<EOF
#include <bake/ibl/fgd.h>
#include <bake/lightmap/lightmap.h>
#include <bake/scene/flatten.h>
int main(int count, char** words) {
    bake::Journal journal;
    const bake::Scene scene = bake::readScene(words[count - 1], bake::Images::All, journal);
    const bake::AtlasLayout layout = bake::layOutAtlas(scene, {.size = 16}, journal);
    const bake::LightLayers layers = bake::assignLayers(scene, {}, false);
    return bake::traceLight({scene, layout, layers}, {}, journal).tiles.size() != bake::bakeFgdTable(1).pixels.size();
}
EOF
cmake -S game -B build -G Ninja -DCMAKE_PREFIX_PATH="$work/root/usr"
cmake --build build
build/baker build/baked/scene.glb
build/minimal-game build/baked | grep 'drew [1-9]'
root/usr/bin/bake-preview build/baked -o picture.png --size 64x36
