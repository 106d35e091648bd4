#include "bake/ibl/fgd.h"

#include "bake/core/parallel.h"
#include "bake/ibl/kernels.h"

namespace bake {
namespace {

/// A product rule over half of the cap, which is symmetric. GGX's tail lies at the cap's rim, so the rings crowd there.
CapSamples capSamples() {
    constexpr int kRings = 48, kTurns = 16;
    CapSamples samples;
    for (int ring = 0; ring < kRings; ++ring) {
        const auto depth = [](float t) { return 0.5f - 0.5f * std::cos(kPi * t / kRings); };
        const float from = depth(float(ring)), to = depth(float(ring + 1));
        for (int turn = 0; turn < kTurns; ++turn) {
            samples.depth.push_back((from + to) / 2);
            samples.cosine.push_back(std::cos(kPi * (float(turn) + (ring % 2 == 0 ? 0.25f : 0.75f)) / kTurns));
            samples.weight.push_back((to - from) / kTurns);
        }
    }
    return samples;
}

// Charlie's albedo is an integral over half vectors of D(n.h) times a term that does not depend on roughness. So that
// term is integrated around each ring of n.h once for a column, and D once for a row.
constexpr int kSheenRings = 256;

/// n.h at a ring's edge. A smooth sheen lies near n.h = 0, so the rings crowd there.
double ringEdge(double ring) { return std::pow(ring / kSheenRings, 2); }

/// The integral of V n.l dl/dh around the ring with this n.h, over the arc where l is above the horizon.
///
/// Charlie's visibility is V = 1 / (4 (n.l + n.v - n.l n.v)), and mirroring the view in h gives dl/dh = 4 v.h. At the
/// angle t around the ring, v.h = upward + sideways cos t, and n.l = 2 v.h n.h - n.v, which is positive while cos t is
/// over `limit`. The two halves of the arc are alike, so the midpoint rule covers one.
float aroundRing(float nDotV, float nDotH) {
    constexpr int kSteps = 16;
    const float sideways = std::sqrt((1 - square(nDotV)) * (1 - square(nDotH))), upward = nDotV * nDotH;
    const float limit = (nDotV / (2 * nDotH) - upward) / sideways;
    if (limit >= 1) return 0;
    const float arc = std::acos(std::max(limit, -1.0f));
    float sum = 0;
    for (int step = 0; step < kSteps; ++step) {
        const float vDotH = upward + sideways * std::cos(arc * (float(step) + 0.5f) / kSteps);
        const float nDotL = std::max(2 * vDotH * nDotH - nDotV, 0.0f);
        sum += nDotL * vDotH / (nDotL + nDotV - nDotL * nDotV);
    }
    return sum * 2 * arc / kSteps;
}

}  // namespace

Image bakeFgdTable(int size) {
    const auto centre = [size](size_t index) { return (float(index) + 0.5f) / float(size); };
    Grid<float> geometry(kSheenRings, size);
    parallelFor(size_t(size), [&](size_t column) {
        for (int ring = 0; ring < kSheenRings; ++ring) {
            geometry.at(ring, int(column)) = aroundRing(centre(column), float(ringEdge(ring + 0.5)));
        }
    });
    const CapSamples samples = capSamples();
    Image table(size, size);
    parallelFor(size_t(size), [&](size_t row) {
        const float alpha = square(centre(row));
        std::array<float, kSheenRings> distribution;
        for (int ring = 0; ring < kSheenRings; ++ring) {
            const double density =
                (2 + 1 / alpha) * std::pow(1 - std::pow(ringEdge(ring + 0.5), 2), 0.5 / alpha) / (2 * kPi);
            // Less would add nothing, and its products would be subnormal floats, which are slow.
            constexpr double kLeastDensity = 1e-20;
            distribution[ring] = density < kLeastDensity ? 0 : float(density * (ringEdge(ring + 1) - ringEdge(ring)));
        }
        for (int column = 0; column < size; ++column) {
            const Vec2 ggx = integrateGgx(centre(size_t(column)), alpha, samples);
            float sheen = 0;
            for (int ring = 0; ring < kSheenRings; ++ring) sheen += distribution[ring] * geometry.at(ring, column);
            table.at(column, int(row)) = {ggx.x, ggx.y, sheen};
        }
    });
    return table;
}

}  // namespace bake
