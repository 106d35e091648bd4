#!/usr/bin/env bash
# Unpacks the .deb somewhere else, and there bakes, previews and builds a project that links both targets.
# usage: install_test.sh BUILD
set -euxo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
release=$root/tests/compatibility/0.1.0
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
add_executable(baker "$root/examples/baker/main.cpp")
target_link_libraries(baker PRIVATE bake::bake)
add_executable(frozen "$release/programs/bakers.cpp")
target_link_libraries(frozen PRIVATE bake::bake)
bake_assets(assets PROJECT "$root/tests/golden/project.toml" OUTPUT baked)
EOF
cmake -S game -B build -G Ninja -DCMAKE_PREFIX_PATH="$work/root/usr"
cmake --build build
build/frozen "$release"
build/baker "$release/sources/lamps.gltf" own 'lamp_*'
build/minimal-game own | grep 'drew [1-9]'
build/minimal-game build/baked | grep 'drew [1-9]'
root/usr/bin/bake-preview build/baked -o picture.png --size 64x36
