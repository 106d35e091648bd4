// With D the direct light and T the links, the light after n bounces is E(n) = D + T E(n - 1).
//
// Late bounces shrink by a steady ratio r, so all that remain are a geometric series on the latest:
// E = E(n) + (E(n) - E(n - 1)) r / (1 - r). That is exact once the bounces keep their shape, and is used when the rest
// is under kSmallRest, so its bias is a part of that.
//
// A layer is dropped from a surfel where it is negligible, which loses at most that much of it.
#include "bake/transport/solve_bounces.h"

#include "bake/core/brightness.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr int kMostBounces = 400;
/// Before this, bounces have not found their steady ratio.
constexpr int kLeastBounces = 3;
constexpr double kSmallRest = 0.03;
/// With so much still to come after kMostBounces, the series does not end.
constexpr double kEndlessRest = 0.5;
constexpr double kLargestRatio = 0.998;
/// Surfels keep light that is this much dimmer than what a texel keeps, so that its end does not show in any texel.
constexpr float kBelowNegligible = 0.1f;

/// One layer's latest bounce, summed over surfels.
struct Progress {
    std::array<double, 3> energy{};
    double gain = 0;  ///< As a share of each surfel's light so far, so that a dim room counts as much as a sunny yard.
    double lit = 0;

    void add(Vec3 added, Vec3 light) {
        for (int channel = 0; channel < 3; ++channel) energy[channel] += added[channel];
        gain += (added.x + added.y + added.z) / (light.x + light.y + light.z);
        lit += 1;
    }

    void add(const Progress& more) {
        for (size_t channel = 0; channel < 3; ++channel) energy[channel] += more.energy[channel];
        gain += more.gain;
        lit += more.lit;
    }
};

std::vector<float> usualLightOf(const Surfels& surfels, const LayerTable& light) {
    std::vector<BrightnessHistogram> histograms(light.layerCount());
    for (size_t i = 0; i < surfels.size(); ++i) {
        for (const LayerValue& entry : light[i])
            histograms[entry.layer()].add(luminance(entry.value()), surfels[i].area);
    }
    std::vector<float> usual(histograms.size());
    std::ranges::transform(histograms, usual.begin(), &BrightnessHistogram::usual);
    return usual;
}

/// Sets `next` to D + T `last`.
std::vector<Progress> bounceOnce(const Links& links, const LayerTable& direct, const LayerTable& last,
                                 std::span<const float> usualLight, LayerTable& next) {
    const size_t layers = direct.layerCount();
    std::vector<std::vector<std::pair<uint32_t, Progress>>> byBlock(links.size() / LayerTable::kBlockRows + 1);
    parallelBlocks(links.size(), LayerTable::kBlockRows, [&](size_t begin, size_t end) {
        LayerSum sum(layers), before(layers);
        LayerTable::Block block;
        std::vector<Progress> progress(layers);
        for (size_t i = begin; i < end; ++i) {
            sum.add(direct[i]);
            sum.add(last, links[i]);
            before.add(last[i]);
            float total = 0;
            sum.forEach([&](Vec3 value, uint32_t) { total += luminance(value); });
            sum.forEach([&](Vec3 value, uint32_t layer) {
                const float least = layer == 0 ? 0 : kBelowNegligible * negligibleLight(usualLight[layer], total);
                if (!(luminance(value) > least)) return;
                block.add(value, layer);
                progress[layer].add(max(value - before[layer], Vec3{}), value);
            });
            block.endRow();
            sum.clear();
            before.clear();
        }
        next.set(begin, block);
        for (uint32_t layer = 0; layer < layers; ++layer) {
            if (progress[layer].lit > 0) byBlock[begin / LayerTable::kBlockRows].emplace_back(layer, progress[layer]);
        }
    });
    std::vector<Progress> progress(layers);
    for (const auto& [layer, part] : joined(std::move(byBlock))) progress[layer].add(part);
    return progress;
}

/// r / (1 - r) for each channel.
Vec3 tailFactor(const Progress& latest, const Progress& before) {
    Vec3 factor;
    for (int channel = 0; channel < 3; ++channel) {
        if (!(before.energy[channel] > 0)) continue;
        const double ratio = std::min(latest.energy[channel] / before.energy[channel], kLargestRatio);
        factor[channel] = float(ratio / (1 - ratio));
    }
    return factor;
}

void addTails(const LayerTable& earlier, std::span<const Vec3> tails, LayerTable& latest) {
    parallelBlocks(latest.rowCount(), LayerTable::kBlockRows, [&](size_t begin, size_t end) {
        LayerSum before(latest.layerCount());
        LayerTable::Block block;
        for (size_t i = begin; i < end; ++i) {
            before.add(earlier[i]);
            for (const LayerValue& entry : latest[i]) {
                if (entry.value() == Vec3{}) continue;
                const Vec3 added = max(entry.value() - before[entry.layer()], Vec3{});
                block.add(entry.value() + added * tails[entry.layer()], entry.layer());
            }
            block.endRow();
            before.clear();
        }
        latest.set(begin, block);
    });
}

}  // namespace

void solveBounces(const Links& links, int bounces, BounceCache& cache, Journal& journal) {
    const Stage stage(journal, "solve bounces");
    const size_t layers = cache.light.layerCount();
    cache.usualLight = usualLightOf(cache.surfels, cache.light);
    if (bounces == 1) return;

    const LayerTable direct = std::move(cache.light);
    LayerTable earlier(links.size(), layers);
    cache.light = LayerTable(links.size(), layers);
    std::vector<Progress> before(layers);
    for (int bounce = 1; bounce != bounces; ++bounce) {
        std::swap(earlier, cache.light);
        const std::vector<Progress> progress =
            bounceOnce(links, direct, bounce == 1 ? direct : earlier, cache.usualLight, cache.light);
        // The first bounces light the shadows. Later ones hardly change what is usual.
        if (bounce <= kLeastBounces) cache.usualLight = usualLightOf(cache.surfels, cache.light);
        journal.count("bounces_solved", bounce + 1);

        std::vector<Vec3> tails(layers);
        double rest = 0;
        for (size_t layer = 0; layer < layers; ++layer) {
            tails[layer] = tailFactor(progress[layer], before[layer]);
            const double meanGain = progress[layer].gain / (progress[layer].lit + 1);
            rest = std::max(rest, meanGain * (1 + maxComponent(tails[layer])));
        }
        before = progress;
        if (rest == 0) break;
        const bool settled = bounce >= kLeastBounces && rest <= kSmallRest;
        if (bounces >= 0 || !(settled || bounce == kMostBounces)) continue;
        if (rest > kEndlessRest)
            journal.warn(
                "light does not die away, as in a closed room that is pure white; darken it or limit the bounces");
        addTails(earlier, tails, cache.light);
        break;
    }
    journal.count("surfel_layers", double(cache.light.valueCount()));
}

}  // namespace bake
