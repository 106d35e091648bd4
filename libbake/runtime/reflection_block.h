// What the shaders know of the reflection probes, with no graphics API.
#pragma once

#include <span>

#include "bake/format/reflections.h"

namespace bake {

/// bake_ReflectionProbe of reflections.glsl, as std140 lays it out.
struct ReflectionUniforms {
    Vec4 centre;                  ///< And what its texels are multiplied by.
    Vec4 wallsLow, wallsHigh;     ///< And the cosine and the sine of its yaw.
    Vec4 reachLow, reachHigh;     ///< And 1 / fade, and nothing.
    Vec4 map;                     ///< The corner and the size of its map in the summed texture.
    std::array<Vec4, 6> ambient;  ///< ReflectionTile::seen, and the luminance of that and the direct light together.
};

/// What multiplies a layer: 1 for the static one, and for a light past the end of `colors`.
Vec3 colorOfLayer(uint32_t layer, std::span<const Vec3> colors);

/// For probe `index` of `count`, whose tiles are summed into a grid of reflectionGridOf(count).
/// Eight bits cannot hold a lamp beside a wall, so they clip the lamp.
ReflectionUniforms reflectionUniforms(const ReflectionProbe& probe, size_t index, size_t count,
                                      std::span<const Vec3> colors, bool eightBit);

/// The probes that a draw must consider, in their order. The floats are for a uniform array of vec4.
struct ReflectionList {
    std::array<float, kMaxReflectionProbes> indices{};
    size_t count = 0;
};

/// `bounds` are the draw's, in the world.
ReflectionList reflectionsAround(std::span<const ReflectionProbe> probes, const Box& bounds);

}  // namespace bake
