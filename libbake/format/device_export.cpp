#include "bake/format/device_export.h"

namespace bake {

std::string devicePageFile(size_t page) { return "lighting_page_" + std::to_string(page) + ".bin"; }

}  // namespace bake
