#include "bake/runtime/probe_lighting.h"

namespace bake {
namespace {

Vec3 colorOf(size_t layer, std::span<const Vec3> colors) {
    return layer > 0 && layer <= colors.size() ? colors[layer - 1] : Vec3{1, 1, 1};
}

}  // namespace

IrradianceSh sampleProbes(const ProbeGrid& grid, Vec3 position, std::span<const Vec3> colors) {
    IrradianceSh sum{};
    for (int corner = 0; corner < 8; ++corner) {
        size_t index = 0;
        float weight = 1;
        for (int axis = 2; axis >= 0; --axis) {
            const int last = grid.counts[axis] - 1, step = corner >> axis & 1;
            const float cells = (position[axis] - grid.origin[axis]) / grid.spacing;
            const float place = cells > 0 ? std::min(cells, float(last)) : 0, past = place - std::floor(place);
            index = index * size_t(last + 1) + size_t(std::min(int(place) + step, last));
            weight *= step == 1 ? past : 1 - past;
        }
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
