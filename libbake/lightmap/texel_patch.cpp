#include "bake/lightmap/texel_patch.h"

namespace bake {

TexelPatch patchOf(const TexelPoints& texel, const Obstacles& obstacles, Gatherer& gatherer) {
    // A few rays find a side's share of back faces to within less than this.
    constexpr float kClearlyMoreBuried = 0.3f;
    const auto count = size_t(texel.count);
    std::array<Foothold, kMostTexelPoints> at;
    at[0] = footholdAt(obstacles.scene, texel.points[0]);
    for (size_t i = 1; i < count; ++i) {
        const SurfacePoint& point = texel.points[i];
        const bool sameTriangle =
            point.surface == texel.points[0].surface && point.triangle == texel.points[0].triangle;
        at[i] = sameTriangle ? footholdBeside(at[0], obstacles.scene, point) : footholdAt(obstacles.scene, point);
    }
    const auto sees = [&](size_t a, size_t b) { return a == b || obstacles.inSight(at[a], at[b]); };

    // A wall through a whole texel parts its corners too.
    const bool open = count == kMostTexelPoints && sees(1, 3) && sees(2, 4);
    size_t beyond = open ? count : 1;
    while (beyond < count && sees(0, beyond)) ++beyond;
    const bool parted = beyond < count;

    TexelPatch patch;
    if (parted) {
        const auto backShare = [&](size_t i) {
            return gatherer.backShareAt({at[i].position, at[i].normal, 1, at[i].surface});
        };
        if (backShare(0) - backShare(beyond) > kClearlyMoreBuried) patch.first = beyond;
    }
    patch.foothold = at[patch.first];
    for (size_t i = 0; i < count; ++i) {
        if (parted && !sees(patch.first, i)) continue;
        patch.points[patch.count] = shadingPointAt(obstacles, texel.points[i], Side::Front, at[i]);
        ++patch.count;
    }
    for (ShadingPoint& point : patch.points) point.weight = 1 / float(patch.count);
    return patch;
}

}  // namespace bake
