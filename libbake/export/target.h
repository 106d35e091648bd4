// What every target of an export is given, and what it gives back. Each target is one file of this folder.
#pragma once

#include "bake/export/master.h"

namespace bake {

enum class TextureFamily {
    Astc,   ///< Needs ASTC LDR.
    Etc2,   ///< Any ES 3.0 device.
    Plain,  ///< Any ES 3.0 device, and any WebGL 2.
};

struct ExportSettings {
    std::string name;                       ///< Of the folder that it goes into.
    std::optional<TextureFamily> textures;  ///< Otherwise the target's own choice.
    float skyboxBlur = 0;                   ///< The roughness that Filament's skybox is blurred by.
};

struct ExportOutput {
    FileSink write;                    ///< Takes each file, by its path in the folder.
    std::vector<std::string> summary;  ///< Lines for the user: costs, and what this target cannot show.
};

/// It may change the master, which is not used again.
using ExportTarget = void (*)(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal);

}  // namespace bake
