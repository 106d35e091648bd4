// The target `babylon`: a level for Babylon.js, with the module that applies it.
#pragma once

#include "bake/export/target.h"

namespace bake {

void exportBabylon(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal);

}  // namespace bake
