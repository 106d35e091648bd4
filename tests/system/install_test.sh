#!/usr/bin/env bash
# Unpacks the .deb somewhere else. There it bakes, exports and previews with the checkout out of sight, and builds
# projects that link both targets.
# usage: install_test.sh BUILD
set -euxo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
release=$root/tests/compatibility/0.1.0
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cpack --config "$1/CPackConfig.cmake" -B package
dpkg-deb --field package/*.deb Depends | grep libembree | grep libcpp-httplib | grep ninja-build
dpkg-deb --extract package/*.deb root
test -s root/usr/share/man/man1/bake-receivers.1
bash -n root/usr/share/bash-completion/completions/bake-receivers
test "$(root/usr/bin/bake-receivers --version)" = "bake-receivers $(dpkg-deb --field package/*.deb Version)"
test "$(node -p "require('$root/web/package.json').version")" = "$(dpkg-deb --field package/*.deb Version)"

# An OBJ and a TGA take both plugins, and the exports and the page take the files that are compiled in.
cp "$root"/tests/golden/yard.* .
cat >alone.sh <<'EOF'
PATH=$PWD/root/usr/bin:$PATH
oiiotool --pattern constant:color=1,1,1 16x8 3 -o sky.tga
printf '[[scene]]\nfile = "yard.obj"\nenv = "sky.tga"\nsize = 32\nenvironment = { size = 32 }\n' >project.toml
bake-project project.toml -o alone
for target in device three godot; do bake-export alone/yard -o alone/$target --target $target; done
bake-preview alone/device -o alone/picture.png --size 64x36
bake-preview alone/yard -o alone/view.html
EOF
if unshare --map-root-user --mount true; then
    # shellcheck disable=SC2016
    unshare --map-root-user --mount bash -euxc \
        'for folder; do mount -t tmpfs none "$folder"; done; test ! -e "$2/README.md"; . ./alone.sh' bash "$1" "$root"
else
    echo "This system allows no mount namespace, so the checkout stays in sight."
    bash -eux alone.sh
fi
test -s alone/three/bake/three.js
test -s alone/godot/baked_light.gd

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
