// Directions as points of a square.
#pragma once

#include "bake/format/vector.h"

namespace bake {

/// Both coordinates run from 0 to 1. +Z is the centre, and -Z folds to the corners.
inline Vec2 encodeOctahedral(Vec3 direction) {
    const Vec3 size = abs(direction), on = direction / (size.x + size.y + size.z);
    const float x = on.z >= 0 ? on.x : std::copysign(1 - std::abs(on.y), on.x);
    const float y = on.z >= 0 ? on.y : std::copysign(1 - std::abs(on.x), on.y);
    return {saturate(0.5f * x + 0.5f), saturate(0.5f * y + 0.5f)};
}

inline Vec3 decodeOctahedral(Vec2 encoded) {
    const float x = 2 * encoded.x - 1, y = 2 * encoded.y - 1, z = 1 - std::abs(x) - std::abs(y);
    const float fold = std::max(-z, 0.0f);
    return normalize({x - std::copysign(fold, x), y - std::copysign(fold, y), z});
}

}  // namespace bake
