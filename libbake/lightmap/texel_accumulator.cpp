#include "bake/lightmap/texel_accumulator.h"

#include <utility>

namespace bake {
namespace {

/// Each half is about half of the light, with noise of its own. Their sum and their difference have the same variance,
/// and the difference has no light in it.
float errorOf(const std::array<Vec3, 2>& halves) { return luminance(halves[0] - halves[1]); }

}  // namespace

TexelAccumulator::TexelAccumulator(size_t texels, size_t layers, std::vector<Vec3> normals)
    : rounds_(texels), sharing_(texels), sums_(layers), reflected_(layers), normals_(std::move(normals)) {
    assert(normals_.empty() || normals_.size() == texels);
    for (size_t texel = 0; texel < texels; ++texel) sharing_[texel].leader = texel;
    if (normals_.empty()) return;
    moments_.resize(layers);
    reflectedMoments_.resize(layers + LayerTable::kGroup);
}

// An arrival's value is L cos / pi, so the moments are value / cos and value w / cos. Near the horizon that would be
// all noise. A gathered direction with a cosine under c takes the mean of 1 / cos over that band instead, which is
// 2 / c, and so is right for light that is even across the band. A lamp there counts as if it stood at c. Along the
// normal the lean is the value itself, so that a flat normal map gives the lightmap back.
inline Lanes TexelAccumulator::momentsOfUnitLight(size_t texel, Vec3 direction, bool small) const {
    constexpr float kLeastCosine = 1 / 8.0f;
    const Vec3 normal = normals_[texel];
    const float cosine = dot(direction, normal);
    const float total = cosine >= kLeastCosine ? 1 / cosine : (small ? 1 : 2) / kLeastCosine;
    const Vec3 lean = normal + (direction - normal * cosine) * total;
    return Lanes{total, lean.x, lean.y, lean.z};
}

inline void TexelAccumulator::addMoments(size_t texel, uint32_t layer, Part part, Lanes moments) {
    if (sums_[layer].empty()) return;
    if (moments_[layer].empty()) moments_[layer].resize(rounds_.size());
    Moments& sum = moments_[layer][texel];
    if (part == Part::Exact) {
        sum.exact += moments;
    } else {
        (rounds_[texel] == 0 ? sum.once : sum.inRounds) += moments;
    }
}

void TexelAccumulator::addReflectedMoments(size_t texel, std::span<const Reflection> reflections,
                                           const LayerTable& surfelLight) {
    const Vec3 toLuminance{luminance({1, 0, 0}), luminance({0, 1, 0}), luminance({0, 0, 1})};
    for (const Reflection& reflection : reflections) {
        const Lanes unit = momentsOfUnitLight(texel, reflection.direction, false);
        const Vec3 weight = reflection.weight * toLuminance;
        const std::span<const LayerValue> row = surfelLight[reflection.surfel];
        for (size_t first = 0; first < row.size(); first += LayerTable::kGroup) {
            Lanes* group = &reflectedMoments_[row[first].layer()];
            for (size_t i = 0; i < LayerTable::kGroup; ++i) group[i] += unit * dot(row[first + i].value(), weight);
        }
    }
    // Any layer that was given something has arrived.
    for (const uint32_t layer : arrived_)
        addMoments(texel, layer, Part::FirstHalf, std::exchange(reflectedMoments_[layer], Lanes{}));
}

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
    if (normals_.empty()) return;
    for (const Arrival& arrival : arrivals) {
        const bool small = arrival.source != nullptr && arrival.source->traits.extent != Extent::Wide;
        addMoments(patch, arrival.layer, arrival.part,
                   momentsOfUnitLight(patch, arrival.direction, small) * luminance(arrival.value));
    }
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
    if (!normals_.empty()) addReflectedMoments(patch, reflections, surfelLight);
}

void TexelAccumulator::shareRounds(std::span<const uint8_t> texels) {
    for (const size_t texel : texels) sharing_[texel] = {texels[0], texels.size()};
}

inline std::array<Vec3, 2> TexelAccumulator::gatheredHalves(uint32_t layer, size_t texel) const {
    const size_t leader = sharing_[texel].leader;
    const std::array<Vec3, 2>& halves = sums_[layer][leader].inRounds;
    const float share = sharing_[leader].roundWeight;
    return {halves[0] * share, halves[1] * share};
}

void TexelAccumulator::setAsideShared(std::span<const uint8_t> texels) {
    const size_t leader = texels[0];
    Shared& shared = setAside_.emplace_back(Shared{{texels.begin(), texels.end()}});
    for (const uint32_t layer : arrived_) {
        shared.halves.push_back(gatheredHalves(layer, leader));
        sums_[layer][leader].inRounds = {};
        if (normals_.empty()) continue;
        shared.moments.push_back(std::exchange(moments_[layer][leader].inRounds, Lanes{}) *
                                 sharing_[leader].roundWeight);
    }
    rounds_[leader] = 0;
    for (const size_t texel : texels) sharing_[texel] = {texel};
}

// A block is often split because its rays were lucky. To replace its light would then throw away just the luck that
// makes up for the rest, and darken a room that is lit through a small opening. So the block keeps its sum.
void TexelAccumulator::divide(const Shared& shared, size_t arrival) {
    const uint32_t layer = arrived_[arrival];
    const bool known = arrival < shared.halves.size();
    float mean = 0;
    for (const size_t texel : shared.texels) mean += read(layer, texel).gathered / float(shared.texels.size());
    for (const size_t texel : shared.texels) {
        const float share = mean > 0 ? read(layer, texel).gathered / mean : 1;
        const float factor = share * float(rounds_[texel]);
        for (size_t half = 0; half < 2; ++half)
            sums_[layer][texel].inRounds[half] = known ? shared.halves[arrival][half] * factor : Vec3{};
        if (!normals_.empty()) moments_[layer][texel].inRounds = known ? shared.moments[arrival] * factor : Lanes{};
    }
}

void TexelAccumulator::divideShared() {
    for (const Shared& shared : setAside_) {
        assert(std::ranges::all_of(shared.texels, [&](size_t texel) { return rounds_[texel] > 0; }));
        for (size_t arrival = 0; arrival < arrived_.size(); ++arrival) divide(shared, arrival);
    }
    setAside_.clear();
}

TexelAccumulator::Reading TexelAccumulator::read(uint32_t layer, size_t texel) const {
    const Sum& sum = sums_[layer][texel];
    const std::array<Vec3, 2> gathered = gatheredHalves(layer, texel);
    const std::array halves{sum.once[0] + gathered[0], sum.once[1] + gathered[1]};
    return {luminance(sum.exact + halves[0] + halves[1]), errorOf(halves), luminance(gathered[0] + gathered[1])};
}

void TexelAccumulator::readLight(uint32_t layer, std::span<float> lights) const {
    for (size_t texel = 0; texel < lights.size(); ++texel) lights[texel] = read(layer, texel).light;
}

void TexelAccumulator::forget(uint32_t layer) {
    std::erase(arrived_, layer);
    sums_[layer].clear();
    if (!normals_.empty()) moments_[layer].clear();
}

std::vector<TracedLayer> TexelAccumulator::packed(std::span<const TracedTexel> texels) const {
    assert(texels.size() == rounds_.size());
    std::vector<uint32_t> rising = arrived_;
    std::ranges::sort(rising);
    const size_t channels = normals_.empty() ? kColorChannels : kDirectionalChannels;
    std::vector<TracedLayer> layers;
    for (const uint32_t layer : rising) {
        std::vector<std::array<float, kTileTexels>> planes(2 * channels + 1);
        for (size_t i = 0; i < texels.size(); ++i) {
            const Sum& sum = sums_[layer][i];
            const size_t leader = sharing_[i].leader;
            const std::array<Vec3, 2> gathered = gatheredHalves(layer, i);
            const Vec3 noisy = sum.once[0] + sum.once[1] + gathered[0] + gathered[1];
            for (size_t channel = 0; channel < kColorChannels; ++channel) {
                planes[channel][texels[i].cell] = sum.exact[int(channel)];
                planes[channels + channel][texels[i].cell] = noisy[int(channel)];
            }
            for (size_t channel = kColorChannels; channel < channels; ++channel) {
                const Moments& moments = moments_[layer][i];
                const size_t lane = channel - kColorChannels;
                planes[channel][texels[i].cell] = moments.exact[lane];
                planes[channels + channel][texels[i].cell] =
                    moments.once[lane] + moments_[layer][leader].inRounds[lane] * sharing_[leader].roundWeight;
            }
            // The filter takes each texel's noise to be its own. The mean of n such texels is as noisy as their block
            // if each has n times its variance.
            const float ownError = errorOf(gathered) * std::sqrt(float(sharing_[i].count));
            planes.back()[texels[i].cell] = std::abs(errorOf(sum.once) + ownError);
        }
        TracedLayer& traced = layers.emplace_back(TracedLayer{layer});
        traced.planes.peaks.reserve(planes.size());
        traced.planes.push(planes[0]);
        for (size_t plane = 1; plane < planes.size(); ++plane)
            traced.planes.pushAfter(planes[plane - 1], planes[plane]);
        traced.planes.words.shrink_to_fit();
    }
    return layers;
}

}  // namespace bake
