// The light that comes straight from sources which no ray meets by chance: lamps and the sun.
#pragma once

#include "bake/light/lights.h"
#include "bake/transport/accumulator.h"
#include "bake/transport/patch.h"

namespace bake {

struct ShadowSettings {
    bool withBounceOnly = false;  ///< Include the lights whose direct part the game draws.
    uint32_t rays = 0;            ///< For a light that has a size: at least this many for a patch, and one for a point.
    uint32_t mostRays = 0;        ///< Soft shadows take up to this many, for as long as their noise is ...
    float toleratedNoise = 0;     ///< ... over this share of their light.
    bool leaveToChance = true;    ///< Faint lamps may be traced only now and then, since the noise will be averaged.
    bool hasMask = false;         ///< The patches have a shadowmask, so the game draws its share of each mixed light.
};

/// Patches that are the squares of a small grid, such as the texels of a tile.
struct PatchGrid {
    static constexpr int kSide = 16;
    /// A square that is whole has this many points of equal weight, of which the second and the fourth lie in opposite
    /// corners.
    static constexpr size_t kWholePoints = 16;

    std::span<const uint8_t> cells;  ///< For each patch, column + kSide * row. Empty if they form no grid.
    /// For each patch. Squares of different charts are no neighbours, even where they lie side by side.
    std::span<const uint32_t> charts;
};

/// The patches should lie close together: each light's shadow rays for all of them travel as packets.
void addSmallLights(const Obstacles& obstacles, const Lights& lights, std::span<const Patch> patches, PatchGrid grid,
                    const ShadowSettings& settings, uint64_t seed, Accumulator& accumulator);

/// The same for sources of the caller's own, which all belong to one layer.
void addSmallLights(const Obstacles& obstacles, std::span<const LightSource* const> sources,
                    std::span<const Patch> patches, PatchGrid grid, const ShadowSettings& settings, uint64_t seed,
                    Accumulator& accumulator);

}  // namespace bake
