#include "bake/lightmap/probes.h"

#include "bake/format/limits.h"
#include "bake/lightmap/direct.h"
#include "bake/lightmap/key_lights.h"

namespace bake {
namespace {

constexpr uint32_t kRaysForSample = 32;
constexpr float kBuriedShare = 0.4f;

void addPunctualLights(const Lighting& lighting, Vec3 position, float spacing, TracedProbe& probe) {
    const std::vector<size_t> keys = chooseKeyLights(lighting);
    for (size_t index = 0; index < lighting.lights.size(); ++index) {
        const LayerLight& entry = lighting.lights[index];
        if (entry.realtime) continue;
        IrradianceSh& sh =
            probe.layers[entry.layer + (std::ranges::count(keys, index) > 0 ? lighting.layers.count() : 0)];
        const Incidence incidence = entry.light.at(position);
        const uint32_t count = entry.light.radius > 0 ? 16 : 1;
        // A probe that happens to stand by a lamp would otherwise flood its whole cell.
        const float strength =
            incidence.strength * std::min(square(2 * incidence.distance / spacing), 1.0f) / float(count);
        for (uint32_t i = 0; i < count && strength > 0; ++i) {
            Ray ray = shadowRay(entry.light, incidence, position, latticePoint(i, count));
            ray.reach -= 16 * roundingAt(entry.light.position);
            if (!lighting.solid.occluded(ray))
                addToSh(sh, ray.direction, entry.light.intensity * lighting.throughGlass(ray) * strength);
        }
    }
}

/// Buried probes take the mean of their nearest neighbours that are not.
void mend(std::vector<TracedProbe>& probes, const ProbeGrid& grid) {
    const size_t layers = probes[0].layers.size();
    const std::array<size_t, 3> strides{1, size_t(grid.counts[0]), size_t(grid.counts[0]) * size_t(grid.counts[1])};
    std::vector<size_t> mended;
    do {
        mended.clear();
        for (size_t index = 0; index < probes.size(); ++index) {
            std::vector<size_t> sound;
            for (size_t axis = 0; axis < 3 && probes[index].buried; ++axis) {
                const int cell = grid.cellOf(index)[axis];
                if (cell > 0 && !probes[index - strides[axis]].buried) sound.push_back(index - strides[axis]);
                if (cell + 1 < grid.counts[axis] && !probes[index + strides[axis]].buried)
                    sound.push_back(index + strides[axis]);
            }
            if (sound.empty()) continue;
            probes[index].layers.assign(layers, {});
            for (const size_t other : sound) {
                for (size_t i = 0; i < 9 * layers; ++i)
                    probes[index].layers[i / 9][i % 9] += probes[other].layers[i / 9][i % 9] / float(sound.size());
            }
            mended.push_back(index);
        }
        for (const size_t index : mended) probes[index].buried = false;
    } while (!mended.empty());
}

}  // namespace

ProbeGrid placeProbes(const Scene& scene, const LightLayers& layers, float spacing) {
    constexpr double kMostEntries = 1 << 24;
    Box bounds = bakedBoundsOf(scene);
    bounds.high.y = std::max(bounds.high.y, bounds.low.y + 2 * spacing);
    ProbeGrid grid{{}, spacing, {}, layers.names};
    auto entries = double(layers.count());
    for (int axis = 0; axis < 3; ++axis) {
        const float count = std::max(std::round(bounds.size()[axis] / spacing), 1.0f);
        if (count > kMaxAtlasSide || (entries *= count) > kMostEntries) {
            throw Error("probes every ", spacing, " m are past the limit of 2^24 over all layers; widen --probes");
        }
        grid.counts[axis] = int(count), grid.origin[axis] = bounds.centre()[axis] - (count - 1) * spacing / 2;
    }
    return grid;
}

TracedProbe traceProbe(const Transport& transport, const ProbeGrid& grid, size_t index) {
    // Off the round coordinates at which a probe would lie exactly in a wall.
    const Vec3 nudge = Vec3{0.7f, 1, 0.4f} * (1e-4f * grid.spacing + 4 * roundingAt(grid.positionOf(index)));
    const ShadingPoint point{grid.positionOf(index) + nudge};
    Gatherer gatherer(transport.lighting, transport.surfels, transport.hotSpots);
    const RaySet set{kRaysForSample * uint32_t(transport.settings.samples), 0, 1, Random(index, 3).uniform2()};
    const Gathered& seen = gatherer.gather({&point, 1}, set, kNoSurfel);

    const size_t layers = transport.lighting.layers.count();
    TracedProbe probe{std::vector<IrradianceSh>(2 * layers), seen.backShare > kBuriedShare};
    for (const Arrival& arrival : seen.arrivals)
        addToSh(probe.layers[arrival.layer], arrival.direction, arrival.value * (4 * kPi));
    for (size_t i = 0; i < seen.links.size(); ++i) {
        const std::span<const Vec4> light = (*transport.bounced)[size_t(seen.links[i].surfel)];
        for (size_t layer = 0; layer < layers; ++layer) {
            addToSh(probe.layers[layer], seen.linkDirections[i], light[layer].xyz() * seen.links[i].weight * (4 * kPi));
        }
    }
    addPunctualLights(transport.lighting, point.origin, grid.spacing, probe);
    return probe;
}

ProbeGrids finishProbes(std::vector<TracedProbe> probes, const Lighting& lighting, float spacing) {
    const size_t layers = lighting.layers.count();
    const ProbeGrid empty = placeProbes(lighting.scene, lighting.layers, spacing);
    mend(probes, empty);
    ProbeGrids grids{empty, empty};
    for (size_t layer = 0; layer < layers; ++layer) {
        for (const TracedProbe& probe : probes) {
            grids.keyed.sh.push_back(probe.layers[layer]);
            IrradianceSh& whole = grids.plain.sh.emplace_back(probe.layers[layer]);
            for (size_t i = 0; i < whole.size(); ++i) whole[i] += probe.layers[layers + layer][i];
        }
    }
    for (const size_t index : chooseKeyLights(lighting))
        grids.keyed.keyLights.push_back(bakeKeyLight(lighting, lighting.lights[index], empty));
    const std::array<double, 3>& origin = lighting.scene.origin;
    for (ProbeGrid* grid : {&grids.plain, &grids.keyed})
        grid->move({float(origin[0]), float(origin[1]), float(origin[2])});
    return grids;
}

}  // namespace bake
