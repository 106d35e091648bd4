// What the scene module asks of its Assimp plugin.
#pragma once

#include "bake/core/files.h"
#include "bake/core/plugin.h"

namespace bake {

BAKE_PLUGIN_ENTRY void bakeConvertModel(const Path& path, const Path& root, Journal& journal, Bytes& glb);

}  // namespace bake
