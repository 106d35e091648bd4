#include "bake/lightmap/texel_accumulator.h"

namespace bake {
namespace {

/// Each half is about half of the light, with noise of its own. Their sum and their difference have the same variance,
/// and the difference has no light in it.
float errorOf(const std::array<Vec3, 2>& halves) { return luminance(halves[0] - halves[1]); }

}  // namespace

TexelAccumulator::TexelAccumulator(size_t texels, size_t layers) : rounds_(texels), sums_(layers), reflected_(layers) {}

inline void TexelAccumulator::addTo(size_t texel, uint32_t layer, Part part, Vec3 value) {
    std::vector<Sum>& sums = sums_[layer];
    if (sums.empty()) {
        if (value == Vec3{}) return;
        sums.resize(rounds_.size());
        arrived_.push_back(layer);
    }
    Sum& sum = sums[texel];
    if (part == Part::Exact) {
        assert(rounds_[texel] == 0);
        sum.exact += value;
    } else {
        std::array<Vec3, 2>& halves = rounds_[texel] == 0 ? sum.once : sum.inRounds;
        halves[size_t(part)] += value;
    }
}

void TexelAccumulator::add(size_t patch, std::span<const Arrival> arrivals) {
    for (const Arrival& arrival : arrivals) addTo(patch, arrival.layer, arrival.part, arrival.value);
}

void TexelAccumulator::addReflections(size_t patch, std::span<const Reflection> reflections,
                                      const LayerTable& surfelLight) {
    for (const Reflection& reflection : reflections)
        links_[size_t(reflection.part)].push_back({reflection.weight, reflection.surfel});
    for (const Part part : {Part::FirstHalf, Part::SecondHalf}) {
        reflected_.add(surfelLight, links_[size_t(part)]);
        reflected_.forEach([&](Vec3 value, uint32_t layer) { addTo(patch, layer, part, value); });
        reflected_.clear();
        links_[size_t(part)].clear();
    }
}

std::array<Vec3, 2> TexelAccumulator::halvesOf(const Sum& sum, size_t texel) const {
    const float share = 1 / float(std::max(rounds_[texel], 1));
    return {sum.once[0] + sum.inRounds[0] * share, sum.once[1] + sum.inRounds[1] * share};
}

TexelAccumulator::Reading TexelAccumulator::read(uint32_t layer, size_t texel) const {
    const Sum& sum = sums_[layer][texel];
    const std::array<Vec3, 2> halves = halvesOf(sum, texel);
    return {luminance(sum.exact + halves[0] + halves[1]), errorOf(halves)};
}

std::vector<TracedLayer> TexelAccumulator::packed(std::span<const TracedTexel> texels) const {
    assert(texels.size() == rounds_.size());
    std::vector<uint32_t> rising = arrived_;
    std::ranges::sort(rising);
    std::vector<TracedLayer> layers;
    for (const uint32_t layer : rising) {
        std::array<std::array<float, kTileTexels>, 2 * kLightmapChannels + 1> planes{};
        for (size_t i = 0; i < texels.size(); ++i) {
            const Sum& sum = sums_[layer][i];
            const std::array<Vec3, 2> halves = halvesOf(sum, i);
            const Vec3 noisy = halves[0] + halves[1];
            for (size_t channel = 0; channel < kColorChannels; ++channel) {
                planes[channel][texels[i].cell] = sum.exact[int(channel)];
                planes[kLightmapChannels + channel][texels[i].cell] = noisy[int(channel)];
            }
            planes.back()[texels[i].cell] = std::abs(errorOf(halves));
        }
        TracedLayer& traced = layers.emplace_back(TracedLayer{layer});
        for (const std::array<float, kTileTexels>& plane : planes) traced.planes.push(plane);
        traced.planes.words.shrink_to_fit();
    }
    return layers;
}

}  // namespace bake
