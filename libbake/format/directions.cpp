#include "bake/format/directions.h"

namespace bake {
namespace {

/// Zero has a byte of its own, so that light along a wall's normal leans nowhere.
constexpr float kZero = 128, kOne = 127;

}  // namespace

DirectionTexel encodeDirection(const LightMoments& moments, float light) {
    // Stitching may leave moments that no light could have.
    const float total = std::max({moments.total, length(moments.lean), light});
    if (!(total > 0 && std::isfinite(total))) return {uint8_t(kZero), uint8_t(kZero), uint8_t(kZero), 255};
    const auto signedByte = [total](float part) { return uint8_t(std::lround(kZero + kOne * part / total)); };
    return {signedByte(moments.lean.x), signedByte(moments.lean.y), signedByte(moments.lean.z),
            std::max(encodeUnorm8(light / total), uint8_t{1})};
}

LightMoments decodeDirection(DirectionTexel texel, float light) {
    const float total = light * 255 / std::max(float(texel[3]), 1.0f);
    const Vec3 bytes{float(texel[0]), float(texel[1]), float(texel[2])};
    return {total, (bytes - Vec3::all(kZero)) * (total / kOne)};
}

}  // namespace bake
