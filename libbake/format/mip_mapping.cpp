#include "bake/format/mip_mapping.h"

#include <algorithm>
#include <cmath>

namespace bake {

// Each case is the inverse of its bake_mip function in ibl.glsl, whose numbers are those of the engine that it names.
float roughnessOfMip(MipMapping mapping, int size, int mip) {
    if (mip == 0) return 0;
    const double last = std::log2(size);
    double roughness = mip / last;
    if (mapping == MipMapping::Unreal) roughness = std::exp2((mip - last + 2) / 1.2);
    if (mapping == MipMapping::Filament) roughness = 1 - std::sqrt(std::max(0.0, 1 - mip / std::max(last - 4, 1.0)));
    if (mapping == MipMapping::Unity) roughness = mip >= 6 ? 1 : (1.7 - std::sqrt(1.7 * 1.7 - 2.8 * mip / 6)) / 1.4;
    return float(std::min(roughness, 1.0));
}

}  // namespace bake
