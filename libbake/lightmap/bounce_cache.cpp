#include "bake/lightmap/bounce_cache.h"

#include "bake/core/parallel.h"
#include "bake/format/error.h"
#include "bake/lightmap/direct.h"
#include "bake/lightmap/gather.h"

namespace bake {
namespace {

constexpr size_t kBlock = 128;
constexpr int kMostBounces = 400;

Vec4 padded(Vec3 color) { return {color.x, color.y, color.z, 0}; }

LayerTable lampLightOn(const Lighting& lighting, const Surfels& surfels) {
    const size_t layers = lighting.layers.count();
    LayerTable direct(surfels.size(), layers);
    parallelBlocks(surfels.size(), kBlock, [&](size_t begin, size_t end) {
        std::vector<Patch> patches;
        for (size_t i = begin; i < end; ++i) patches.push_back(surfels.patch(i));
        std::vector<PatchLight> light(patches.size() * layers);
        addDirectLight(lighting, patches, DirectUse::Bounces, begin, light);
        for (size_t i = 0; i < light.size(); ++i) direct[begin + i / layers][i % layers] = padded(light[i].total());
    });
    return direct;
}

/// Fills in the direct light, and returns each surfel's links. The hot spots that lamps make are sampled here too: a
/// surfel that hit the inside of a shade by chance would glow on the walls beside it.
std::vector<std::vector<Link>> traceSurfels(const Lighting& lighting, const Surfels& surfels, int rays,
                                            LayerTable& direct, Journal& journal) {
    Stage stage(journal, "trace bounces", surfels.size());
    direct = lampLightOn(lighting, surfels);
    const HotSpots hotSpots(surfels, direct, lighting.layers.count());
    std::vector<std::vector<Link>> links(surfels.size());
    parallelBlocks(surfels.size(), kBlock, [&](size_t begin, size_t end) {
        Gatherer gatherer(lighting, &surfels, hotSpots.empty() ? nullptr : &hotSpots);
        for (size_t i = begin; i < end; ++i) {
            const auto count = uint32_t(float(rays) * std::clamp(surfels[i].cellShare, 0.25f, 1.0f));
            const Gathered& gathered =
                gatherer.gather(surfels.patch(i), {count, 0, 1, Random(i, 2).uniform2()}, uint32_t(i));
            for (const Arrival& arrival : gathered.arrivals)
                direct[i][arrival.layer] = direct[i][arrival.layer] + padded(arrival.value);
            links[i] = gathered.links;
        }
        stage.advance(end - begin);
    });
    return links;
}

/// One layer's latest bounce, summed over surfels.
struct Progress {
    std::array<double, 3> energy{};
    double gain = 0;  ///< As a share of each surfel's light so far, so that a dim room counts as much as a sunny yard.
    double lit = 0;
};

std::vector<Progress> bounceOnce(const std::vector<std::vector<Link>>& links, const LayerTable& last, LayerTable& next,
                                 LayerTable& total, size_t layers) {
    std::vector<Progress> byBlock((links.size() / kBlock + 1) * layers), progress(layers);
    parallelBlocks(links.size(), kBlock, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) {
            sumLinks(links[i], last, next[i]);
            for (size_t layer = 0; layer < layers; ++layer) {
                const Vec4 added = next[i][layer], sum = total[i][layer] = total[i][layer] + added;
                Progress& part = byBlock[begin / kBlock * layers + layer];
                part.energy[0] += added.x, part.energy[1] += added.y, part.energy[2] += added.z;
                if (const float light = sum.x + sum.y + sum.z; light > 0)
                    part.gain += (added.x + added.y + added.z) / light, ++part.lit;
            }
        }
    });
    for (size_t i = 0; i < byBlock.size(); ++i) {
        Progress& sum = progress[i % layers];
        for (size_t channel = 0; channel < 3; ++channel) sum.energy[channel] += byBlock[i].energy[channel];
        sum.gain += byBlock[i].gain, sum.lit += byBlock[i].lit;
    }
    return progress;
}

/// Late bounces shrink by a steady ratio, so all that remain are a geometric series on the latest.
Vec4 tailFactor(const Progress& latest, const Progress& before) {
    Vec3 factor;
    for (int channel = 0; channel < 3; ++channel) {
        const double ratio =
            before.energy[channel] > 0 ? std::min(latest.energy[channel] / before.energy[channel], 0.998) : 0;
        factor[channel] = float(ratio / (1 - ratio));
    }
    return padded(factor);
}

}  // namespace

LayerTable solveBounces(const Lighting& lighting, const Surfels& surfels, const LightmapSettings& settings,
                        Journal& journal) {
    const size_t layers = lighting.layers.count();
    LayerTable last(surfels.size(), layers), next = last;
    const std::vector<std::vector<Link>> links = traceSurfels(lighting, surfels, settings.cacheRays, last, journal);
    LayerTable total = last;

    const Stage stage(journal, "solve bounces");
    std::vector<Progress> before(layers);
    for (int bounce = 1; bounce != settings.bounces; ++bounce, std::swap(last, next)) {
        const std::vector<Progress> progress = bounceOnce(links, last, next, total, layers);
        std::vector<Vec4> tails(layers);
        double rest = 0;
        for (size_t layer = 0; layer < layers; ++layer) {
            tails[layer] = tailFactor(progress[layer], before[layer]);
            rest = std::max(rest,
                            progress[layer].gain / (progress[layer].lit + 1) * (1 + maxComponent(tails[layer].xyz())));
        }
        before = progress;
        journal.count("bounces_solved", bounce + 1);
        if (rest == 0) break;
        if (settings.bounces >= 0 || (bounce < kMostBounces && (bounce < 3 || rest > 0.03))) continue;
        if (rest > 0.5)
            journal.warn("light does not die away, as in a closed room that is pure white; darken it or set --bounces");
        for (size_t i = 0; i < surfels.size(); ++i) {
            for (size_t layer = 0; layer < layers; ++layer)
                total[i][layer] = total[i][layer] + next[i][layer] * tails[layer];
        }
        break;
    }
    return total;
}

}  // namespace bake
