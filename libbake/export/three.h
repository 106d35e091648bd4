// The target `three`: a level for three.js, with the module that applies it.
#pragma once

#include "bake/export/target.h"

namespace bake {

void exportThree(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal);

}  // namespace bake
