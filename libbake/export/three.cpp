#include "bake/export/three.h"

#include "bake/export/web.h"

namespace bake {

void exportThree(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal) {
    exportForWeb({"three", "three"}, master, settings, output, journal);
}

}  // namespace bake
