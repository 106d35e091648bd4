// The files that Filament's cmgen deploys as KTX. docs/engines/filament.md describes it.
#pragma once

#include "bake/export/target.h"

namespace bake {

void exportFilament(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal);

}  // namespace bake
