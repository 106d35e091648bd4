// The contents of reflections.json and reflections.ktx2: local reflection probes. docs/formats.md describes the files.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "bake/format/texture.h"

namespace bake {

/// As many as the least uniform block of ES 3.0 holds.
constexpr size_t kMaxReflectionProbes = 64;

/// A tile is an octahedral map with this many mips, from a mirror to roughness 1.
constexpr int kReflectionMips = 5;
/// The share of a tile's side that lies around the map, on each side. It is half a texel of the last mip of a tile of
/// 128, so that one trilinear fetch finds no seam in any mip, and nothing of the next tile.
constexpr float kReflectionBorder = 1 / 16.0f;
constexpr int kReflectionTileSide = 128;

/// The inverse of bake_mipReflection().
float roughnessOfReflectionMip(int mip);

/// Irradiance / pi on the six faces of a cube, which look along +X, +Y, +Z, -X, -Y and -Z.
using AmbientCube = std::array<Vec3, 6>;

/// What one layer of light adds to one probe.
struct ReflectionTile {
    uint32_t layer = 0;  ///< 0 is the static light, and i + 1 is dynamic light i.
    float range = 1;     ///< Its brightest value. Radiance is a texel times Reflections::scale times this.
    AmbientCube seen;    ///< From what the tile shows.
    AmbientCube direct;  ///< From the punctual lights whose direct part is baked. The tile does not show them.
};

struct ReflectionProbe {
    Vec3 centre;
    float yaw = 0;   ///< Radians from +X toward +Z, to the x axis of its boxes. They are relative to `centre`.
    Box walls;       ///< What it shows is taken to lie on these.
    Box reach;       ///< It serves what lies in here, ...
    float fade = 1;  ///< ... and less and less of what lies up to this far outside.
    std::vector<ReflectionTile> tiles;  ///< By rising layer. A layer that does not reach it has none.

    /// A direction of the world in the axes of its boxes, and back.
    Vec3 toOwnAxes(Vec3 direction) const;
    Vec3 toWorldAxes(Vec3 direction) const;
    /// Whether it may serve anything in a box of the world.
    bool touches(const Box& bounds) const;
};

/// How many tiles lie across and down a texture that holds `count`, in reading order.
std::array<int, 2> reflectionGridOf(size_t count);

struct Reflections {
    std::vector<std::string> lights;      ///< The dynamic lights, in the order of Receivers::lights.
    std::vector<ReflectionProbe> probes;  ///< Where they overlap, an earlier one hides a later one.
    Texture texture;                      ///< The tiles of each probe in turn.
    float scale = 1;                      ///< Brings its texels to between 0 and 1.

    size_t tileCount() const;
    void move(Vec3 step);
};

std::string reflectionsJson(const Reflections& reflections);
/// Throws an Error unless the two files agree.
Reflections parseReflections(std::string_view json, Texture texture);

}  // namespace bake
