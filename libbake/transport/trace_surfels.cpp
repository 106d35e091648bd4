#include "bake/transport/trace_surfels.h"

#include "bake/core/parallel.h"
#include "bake/transport/gather.h"
#include "bake/transport/small_lights.h"

namespace bake {
namespace {

/// For one block of surfels.
class SurfelAccumulator : public Accumulator {
public:
    explicit SurfelAccumulator(std::span<std::vector<Link>> links) : links_(links), arrived_(links.size()) {}

    void add(size_t patch, std::span<const Arrival> arrivals) override {
        // All that a surfel gets of a light is seen only after it has bounced.
        for (const Arrival& arrival : arrivals) {
            const float bounce = arrival.source != nullptr ? arrival.source->traits.bounce : 1;
            arrived_[patch].emplace_back(arrival.value * bounce, arrival.layer);
        }
    }

    void addReflections(size_t patch, std::span<const Reflection> reflections, const LayerTable& /*light*/) override {
        links_[patch].reserve(reflections.size());
        for (const Reflection& reflection : reflections)
            links_[patch].push_back({reflection.weight, reflection.surfel});
    }

    /// What has arrived, on top of the same rows of `earlier`.
    LayerTable::Block sumsOver(const LayerTable& earlier, size_t firstRow) const {
        LayerTable::Block block;
        LayerSum sum(earlier.layerCount());
        for (size_t patch = 0; patch < arrived_.size(); ++patch) {
            sum.add(earlier[firstRow + patch]);
            sum.add(arrived_[patch]);
            sum.forEach([&](Vec3 value, uint32_t layer) { block.add(value, layer); });
            sum.clear();
            block.endRow();
        }
        return block;
    }

private:
    std::span<std::vector<Link>> links_;
    std::vector<std::vector<LayerValue>> arrived_;
};

}  // namespace

Links traceSurfels(const Obstacles& obstacles, const Lights& lights, int rays, BounceCache& cache, Journal& journal) {
    // A surfel is met as seldom as it is small, so it can do with fewer rays; but not with fewer than this share.
    constexpr float kLeastShareOfRays = 0.25f;
    constexpr uint64_t kGatherStream = 2;
    const Surfels& surfels = cache.surfels;
    Stage stage(journal, "trace bounces", surfels.size());
    Links links(surfels.size());
    parallelBlocks(surfels.size(), LayerTable::kBlockRows, [&](size_t begin, size_t end) {
        std::vector<Patch> patches;
        for (size_t i = begin; i < end; ++i) patches.push_back(surfels.patch(i));
        SurfelAccumulator accumulator({&links[begin], end - begin});
        addSmallLights(obstacles, lights, patches, {}, {.withBounceOnly = true}, begin, accumulator);
        cache.light.set(begin, accumulator.sumsOver(cache.light, begin));
    });

    // The hot spots that lamps make are sampled here too: a surfel that hit the inside of a shade by chance would glow
    // on the walls beside it.
    cache.hotSpots = HotSpots(surfels, cache.light);
    parallelBlocks(surfels.size(), LayerTable::kBlockRows, [&](size_t begin, size_t end) {
        Gatherer gatherer(obstacles, lights, &cache);
        SurfelAccumulator accumulator({&links[begin], end - begin});
        for (size_t i = begin; i < end; ++i) {
            const float share = std::clamp(surfels[i].cellShare, kLeastShareOfRays, 1.0f);
            const RaySet set{std::max(uint32_t(float(rays) * share), 1u), Random(i, kGatherStream).uniform2()};
            gatherer.gather(surfels.patch(i), set, i - begin, accumulator);
        }
        cache.light.set(begin, accumulator.sumsOver(cache.light, begin));
        stage.advance(end - begin);
    });
    return links;
}

}  // namespace bake
