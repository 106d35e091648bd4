// One scene.glb for any viewer or optimiser. docs/engines/gltf.md describes it.
#pragma once

#include "bake/export/target.h"

namespace bake {

void exportGltf(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal);

}  // namespace bake
