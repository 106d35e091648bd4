// Blurs an octahedral map by GGX into the mips of a tile.
#pragma once

#include "bake/format/reflections.h"
#include "bake/image/image.h"

namespace bake {

/// The side of the map inside a tile's first mip.
constexpr int kReflectionMapSide = int(kReflectionTileSide * (1 - 2 * kReflectionBorder));

using TileMips = std::array<Image, kReflectionMips>;

/// Its weights do not depend on the light, so they are found once for all probes and layers. That also makes it exactly
/// linear, as the sum on the device needs. Any thread may use it.
class TileFilter {
public:
    TileFilter();

    /// Both take a map of kReflectionMapSide.
    TileMips filter(const Image& map) const;
    AmbientCube irradianceOf(const Image& map) const;

private:
    /// A square of the map. The texels come first, then the squares of 2 x 2, and so on.
    struct Node {
        Vec3 direction;
        float solidAngle = 0;
        std::array<uint32_t, 4> children{};  ///< Of any but a texel.
    };
    struct Tap {
        uint32_t node = 0;
        float weight = 0;
    };

    std::vector<Tap> tapsAround(Vec3 direction, float alpha) const;

    std::vector<Node> nodes_;
    uint32_t firstRoot_ = 0;
    std::array<Grid<std::vector<Tap>>, kReflectionMips> taps_;  ///< For each texel of each mip.
};

}  // namespace bake
