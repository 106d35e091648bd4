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
add_executable(both "$root/tests/runtime/installed/export_and_draw.cpp")
target_link_libraries(both PRIVATE bake::bake bake::runtime)
bake_assets(assets PROJECT "$root/tests/golden/project.toml" OUTPUT baked)
EOF
cmake -S game -B build -G Ninja -DCMAKE_PREFIX_PATH="$work/root/usr"
cmake --build build
build/frozen "$release"
build/baker "$release/sources/lamps.gltf" own 'lamp_*'
build/minimal-game own | grep 'drew [1-9]'
build/minimal-game build/baked | grep 'drew [1-9]'
build/both own
root/usr/bin/bake-preview build/baked -o picture.png --size 64x36

root/usr/bin/bake-export build/baked -o device --target device --textures etc2
cmake -S "$root/examples/c" -B build-c -G Ninja -DCMAKE_PREFIX_PATH="$work/root/usr" -DCMAKE_COMPILE_WARNING_AS_ERROR=ON
cmake --build build-c
MESA_GLES_VERSION_OVERRIDE=3.0 build-c/c-game device >fade.txt
# Light is linear in the lamp, so the steps of the fade are equal, also that over the lost context.
grep 'context is lost' fade.txt
awk '/mean light/ { light[count++] = $NF }
     END { step = light[0] - light[1]
           for (i = 1; i < count; ++i) if ((light[i - 1] - light[i] - step) ^ 2 > (0.03 * step) ^ 2) exit 1
           exit !(count == 5 && step > 0) }' fade.txt
