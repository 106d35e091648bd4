#!/usr/bin/env bash
# Runs each `sh` block of the docs, page by page, in a folder that holds a sky and a scene.
# usage: docs_test.sh BUILD
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
export PATH=$1/bin:$PATH SHADERS=$root/data/shaders
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for page in "$root"/docs/*.md "$root"/docs/engines/{three,babylon}.md; do
    folder=$work/$(basename "$page")
    mkdir -p "$folder/assets"
    cp "$root"/data/sample/{room.glb,sky.exr} "$folder/assets"
    echo "== $page"
    # shellcheck disable=SC2016
    sed -n '/^```sh$/,/^```$/{/^```/!p}' "$page" | (cd "$folder" && bash -euxo pipefail)
done
