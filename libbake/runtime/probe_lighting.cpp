#include "bake/runtime/probe_lighting.h"

namespace bake {
namespace {

Vec3 colorOf(size_t layer, std::span<const Vec3> colors) {
    return layer > 0 && layer <= colors.size() ? colors[layer - 1] : Vec3{1, 1, 1};
}

struct Corner {
    size_t index = 0;
    float weight = 1;
};

std::array<Corner, 8> cornersAround(const ProbeGrid& grid, Vec3 position) {
    std::array<Corner, 8> corners;
    for (int axis = 2; axis >= 0; --axis) {
        const int last = grid.counts[axis] - 1;
        const float cells = (position[axis] - grid.origin[axis]) / grid.spacing;
        const float place = cells > 0 ? std::min(cells, float(last)) : 0;
        const float past = place - std::floor(place);
        for (int i = 0; i < 8; ++i) {
            const int step = i >> axis & 1;
            corners[i].index = corners[i].index * size_t(last + 1) + size_t(std::min(int(place) + step, last));
            corners[i].weight *= step == 1 ? past : 1 - past;
        }
    }
    return corners;
}

/// A probe fades as the position sinks behind its walls. If all are hidden, those that are least so remain.
void dropHidden(const ProbeGrid& grid, Vec3 position, std::array<Corner, 8>& corners) {
    // Each 1 / 100 of a spacing divides the weight by e: steep enough for a thin wall, and still no jump.
    constexpr float kFading = 100;
    // A position right at a hidden probe gives the others no weight, and must still get their light.
    constexpr float kLeastWeight = 1e-6f;
    std::array<float, 8> depths;
    for (size_t i = 0; i < corners.size(); ++i) {
        const Vec3 offset = (position - grid.positionOf(corners[i].index)) / grid.spacing;
        depths[i] = grid.freeDistances[corners[i].index].depthBehindWall(offset);
    }
    const float least = std::ranges::min(depths);
    float total = 0;
    for (size_t i = 0; i < corners.size(); ++i) {
        corners[i].weight = std::max(corners[i].weight, kLeastWeight) * std::exp(kFading * (least - depths[i]));
        total += corners[i].weight;
    }
    for (Corner& corner : corners) corner.weight /= total;
}

}  // namespace

IrradianceSh sampleProbes(const ProbeGrid& grid, Vec3 position, std::span<const Vec3> colors) {
    std::array<Corner, 8> corners = cornersAround(grid, position);
    if (!grid.freeDistances.empty()) dropHidden(grid, position, corners);
    IrradianceSh sum{};
    for (const auto& [index, weight] : corners) {
        for (size_t layer = 0; layer <= grid.lights.size(); ++layer) {
            const Vec3 color = colorOf(layer, colors) * weight;
            for (size_t i = 0; i < sum.size(); ++i) sum[i] += grid.sh[layer * grid.probeCount() + index][i] * color;
        }
    }
    return sum;
}

ObjectLight lightObject(const ProbeGrid& grid, Vec3 centre, float radius, std::span<const Vec3> colors) {
    ObjectLight result{sampleProbes(grid, centre, colors)};
    for (const KeyLight& light : grid.keyLights) {
        KeyLightSample sample = sampleKeyLight(light, centre, radius);
        sample.illuminance *= colorOf(light.layer, colors);
        if (luminance(sample.illuminance) > luminance(result.key.illuminance)) std::swap(sample, result.key);
        addToSh(result.sh, sample.toLight, sample.illuminance);
    }
    return result;
}

}  // namespace bake
