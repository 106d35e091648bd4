#include "bake/export/babylon.h"

#include "bake/export/web.h"

namespace bake {

void exportBabylon(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal) {
    exportForWeb({"babylon", "@babylonjs/core @babylonjs/loaders"}, master, settings, output, journal);
    output.summary.emplace_back("Babylon.js must draw with WebGL 2, not WebGPU");
}

}  // namespace bake
