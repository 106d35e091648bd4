// A folder that drops into a Godot 3 project. docs/engines/godot.md describes it.
#pragma once

#include "bake/export/target.h"

namespace bake {

void exportGodot(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal);

}  // namespace bake
