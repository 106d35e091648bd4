// What the targets for web engines share. docs/engines/web.md describes the files.
#pragma once

#include "bake/export/target.h"

namespace bake {

struct WebEngine {
    std::string name;      ///< Of its adapter in web/, and of its example in web/examples/.
    std::string packages;  ///< What the example needs from npm.
};

void exportForWeb(const WebEngine& engine, Master& master, const ExportSettings& settings, ExportOutput& output,
                  Journal& journal);

}  // namespace bake
