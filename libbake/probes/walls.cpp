#include "bake/probes/walls.h"

#include "bake/format/octahedral.h"

namespace bake {

Vec3 nudgedProbe(Vec3 position, float spacing) {
    constexpr Vec3 kAskew{0.7f, 1, 0.4f};
    constexpr float kShareOfSpacing = 1e-4f, kRoundings = 8;
    return position + kAskew * (kShareOfSpacing * spacing + kRoundings * roundingAt(position));
}

// A texel takes the least of nine rays: through its middle, its corners and the middles of its edges.
FreeDistances traceFreeDistances(const Obstacles& obstacles, Vec3 position, float spacing) {
    constexpr int kSide = FreeDistances::kSide;
    constexpr int kRaysAcross = 2 * kSide + 1;
    const float range = FreeDistances::kRange * spacing;
    std::vector<Ray> rays;
    for (int y = 0; y < kRaysAcross; ++y) {
        for (int x = 0; x < kRaysAcross; ++x)
            rays.push_back({position, decodeOctahedral(Vec2{float(x), float(y)} / (2 * kSide)), range});
    }
    obstacles.solid.shorten(rays);
    FreeDistances map;
    for (int texel = 0; texel < kSide * kSide; ++texel) {
        const int first = 2 * (texel / kSide) * kRaysAcross + 2 * (texel % kSide);
        float least = range;
        for (int i = 0; i < 9; ++i) least = std::min(least, rays[first + i / 3 * kRaysAcross + i % 3].reach);
        map.texels[texel] = uint8_t(FreeDistances::kOpen * (least / range));
    }
    return map;
}

}  // namespace bake
