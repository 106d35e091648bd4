#include "bake/probes/probe_grid.h"

#include <cassert>

#include "bake/core/parallel.h"
#include "bake/format/limits.h"
#include "bake/probes/key_lights.h"
#include "bake/probes/walls.h"

namespace bake {
namespace {

void addScaled(IrradianceSh& sum, const IrradianceSh& more, float factor) {
    for (size_t i = 0; i < sum.size(); ++i) sum[i] += more[i] * factor;
}

std::vector<size_t> soundNeighbours(const std::vector<TracedProbe>& probes, const ProbeGrid& grid, size_t index) {
    const std::array<size_t, 3> strides{1, size_t(grid.counts[0]), size_t(grid.counts[0]) * size_t(grid.counts[1])};
    const std::array<int, 3> cell = grid.cellOf(index);
    std::vector<size_t> sound;
    for (size_t axis = 0; axis < 3; ++axis) {
        if (cell[axis] > 0) sound.push_back(index - strides[axis]);
        if (cell[axis] + 1 < grid.counts[axis]) sound.push_back(index + strides[axis]);
    }
    std::erase_if(sound, [&](size_t other) { return probes[other].buried; });
    return sound;
}

/// Buried probes take the mean of their nearest neighbours that are not, one ring after another.
void mend(std::vector<TracedProbe>& probes, const ProbeGrid& grid) {
    std::vector<size_t> mended;
    do {
        mended.clear();
        for (size_t index = 0; index < probes.size(); ++index) {
            if (!probes[index].buried) continue;
            const std::vector<size_t> sound = soundNeighbours(probes, grid, index);
            if (sound.empty()) continue;
            probes[index].layers.clear();
            for (const size_t other : sound) {
                for (const ProbeLayer& given : probes[other].layers) {
                    ProbeLayer& mean = probes[index].layerAt(given.layer);
                    addScaled(mean.ambient, given.ambient, 1 / float(sound.size()));
                    addScaled(mean.keyed, given.keyed, 1 / float(sound.size()));
                }
            }
            mended.push_back(index);
        }
        for (const size_t index : mended) probes[index].buried = false;
    } while (!mended.empty());
}

/// A buried probe sees nothing: it is mended with the light of both sides of its wall.
std::vector<FreeDistances> freeDistancesOf(const std::vector<TracedProbe>& probes, const ProbeGrid& grid,
                                           const Obstacles& obstacles) {
    std::vector<FreeDistances> maps(probes.size(), FreeDistances(0));
    parallelFor(maps.size(), [&](size_t index) {
        if (probes[index].buried) return;
        maps[index] = traceFreeDistances(obstacles, nudgedProbe(grid.positionOf(index), grid.spacing), grid.spacing);
    });
    return maps;
}

}  // namespace

ProbeGrid placeProbes(const Scene& scene, const LightLayers& layers, float spacing) {
    constexpr double kMostEntries = 1 << 24;
    Box bounds = bakedBoundsOf(scene);
    bounds.high.y = std::max(bounds.high.y, bounds.low.y + 2 * spacing);
    ProbeGrid grid{.spacing = spacing, .lights = layers.names};
    auto entries = double(layers.count());
    for (int axis = 0; axis < 3; ++axis) {
        const float count = std::max(std::round(bounds.size()[axis] / spacing), 1.0f);
        entries *= count;
        if (count > kMaxAtlasSide || entries > kMostEntries)
            throw Error("probes every ", spacing, " m are past the limit of 2^24 over all layers; widen their spacing");
        grid.counts[axis] = int(count);
        grid.origin[axis] = bounds.centre()[axis] - (count - 1) * spacing / 2;
    }
    return grid;
}

ProbeGrids finishProbes(std::vector<TracedProbe> probes, const ProbeGrid& placed, const Obstacles& obstacles,
                        const Lights& lights) {
    assert(probes.size() == placed.probeCount());
    ProbeGrids grids{placed, placed};
    grids.plain.freeDistances = freeDistancesOf(probes, placed, obstacles);
    grids.keyed.freeDistances = grids.plain.freeDistances;
    mend(probes, placed);
    grids.plain.sh.resize(probes.size() * lights.layerCount());
    grids.keyed.sh.resize(grids.plain.sh.size());
    for (size_t index = 0; index < probes.size(); ++index) {
        for (const ProbeLayer& light : probes[index].layers) {
            const size_t entry = light.layer * probes.size() + index;
            grids.keyed.sh[entry] = light.ambient;
            grids.plain.sh[entry] = light.ambient;
            addScaled(grids.plain.sh[entry], light.keyed, 1);
        }
    }
    for (const Lamp* lamp : chooseKeyLights(lights))
        grids.keyed.keyLights.push_back(bakeKeyLight(obstacles, *lamp, placed));
    const std::array<double, 3>& origin = obstacles.scene.origin;
    for (ProbeGrid* grid : {&grids.plain, &grids.keyed})
        grid->move({float(origin[0]), float(origin[1]), float(origin[2])});
    return grids;
}

}  // namespace bake
