#include "bake/lightmap/batches.h"

#include <bit>

namespace bake {
namespace {

/// A draw call is taken to cost as much as this many records.
constexpr int64_t kRecordsForDrawCall = 96;
constexpr int kPhases = 4;

/// The sets of lights that texels have, as a tree: each set is its parent's with one more light.
struct LightSet {
    uint32_t parent = 0, light = 0;
    int64_t texels = 0;
    uint32_t group = 0;
};

struct Group {
    std::vector<uint64_t> bits;
    int64_t lightCount = 0, texels = 0;
    std::vector<uint32_t> lights;
    std::array<uint32_t, kPhases> counts{}, bases{};
    std::array<std::vector<uint32_t>, kPhases> firsts;  ///< Of the batch for each three lights.
};

int64_t recordsFor(int64_t lights) { return (lights + 2) / 3; }

std::vector<LightSet> findSets(std::span<const SparseLayer> layers, std::vector<uint32_t>& setOfTexel) {
    std::vector<LightSet> sets(1);
    std::vector<uint32_t> latestChild(1);
    for (uint32_t light = 0; light < layers.size(); ++light) {
        for (const SparseTexel& texel : layers[light].texels) {
            uint32_t& set = setOfTexel[texel.index];
            if (latestChild[set] == 0 || sets[latestChild[set]].light != light) {
                latestChild[set] = uint32_t(sets.size());
                sets.push_back({set, light}), latestChild.push_back(0);
            }
            --sets[set].texels, set = latestChild[set], ++sets[set].texels;
        }
    }
    return sets;
}

/// Commonest first, each set joins the group where it adds the fewest records, or starts one.
std::vector<Group> groupSets(std::vector<LightSet>& sets, size_t lightCount) {
    std::vector<uint32_t> order;
    for (uint32_t set = 1; set < sets.size(); ++set) {
        if (sets[set].texels > 0) order.push_back(set);
    }
    std::ranges::stable_sort(order, std::greater(), [&](uint32_t set) { return sets[set].texels; });
    std::vector<Group> groups;
    for (const uint32_t set : order) {
        Group own{std::vector<uint64_t>((lightCount + 63) / 64), 0, sets[set].texels};
        for (uint32_t at = set; at != 0; at = sets[at].parent)
            own.bits[sets[at].light / 64] |= uint64_t{1} << sets[at].light % 64, ++own.lightCount;
        int64_t least = kPhases * recordsFor(own.lightCount) * kRecordsForDrawCall, merged = own.lightCount;
        size_t best = groups.size();
        for (size_t i = 0; i < groups.size() && least > 0; ++i) {
            int64_t united = 0;
            for (size_t word = 0; word < own.bits.size(); ++word)
                united += std::popcount(own.bits[word] | groups[i].bits[word]);
            const int64_t cost = (groups[i].texels + kPhases * kRecordsForDrawCall) *
                                     (recordsFor(united) - recordsFor(groups[i].lightCount)) +
                                 own.texels * (recordsFor(united) - recordsFor(own.lightCount));
            if (cost < least) least = cost, best = i, merged = united;
        }
        if (best == groups.size()) groups.push_back({own.bits});
        for (size_t word = 0; word < own.bits.size(); ++word) groups[best].bits[word] |= own.bits[word];
        groups[best].lightCount = merged, groups[best].texels += own.texels, sets[set].group = uint32_t(best);
    }
    for (Group& group : groups) {
        for (uint32_t light = 0; light < lightCount; ++light) {
            if ((group.bits[light / 64] >> light % 64 & 1) != 0) group.lights.push_back(light);
        }
    }
    return groups;
}

/// All the first batches, then all the additive ones.
void listBatches(std::vector<Group>& groups, Receivers& receivers) {
    uint64_t records = 0;
    for (const bool additive : {false, true}) {
        for (Group& group : groups) {
            for (size_t first = additive ? 3 : 0; first < (additive ? group.lights.size() : 1); first += 3) {
                const std::span lights =
                    std::span(group.lights).subspan(first, std::min<size_t>(3, group.lights.size() - first));
                for (int phase = 0; phase < kPhases; ++phase) {
                    if (group.counts[phase] == 0) continue;
                    if (!additive) group.bases[phase] = uint32_t(receivers.batches.size());
                    group.firsts[phase].push_back(uint32_t(records));
                    receivers.batches.push_back({uint32_t(records),
                                                 group.counts[phase],
                                                 {lights.begin(), lights.end()},
                                                 phase,
                                                 additive,
                                                 additive ? group.bases[phase] : 0});
                    records += group.counts[phase];
                }
            }
        }
    }
    if (records > UINT32_MAX) throw Error("the receivers are past 2^32 records; lower --keep or --size");
    receivers.records.resize(records);
}

}  // namespace

void buildBatches(std::span<const SparseLayer> layers, Receivers& receivers) {
    const auto size = uint32_t(receivers.size);
    const auto phaseOf = [size](uint32_t texel) { return texel % size % 2 + 2 * (texel / size % 2); };
    std::vector<uint32_t> setOfTexel(size_t{size} * size), ranks(setOfTexel.size());
    std::vector<LightSet> sets = findSets(layers, setOfTexel);
    std::vector<Group> groups = groupSets(sets, layers.size());
    const auto groupOf = [&](uint32_t texel) -> Group& { return groups[sets[setOfTexel[texel]].group]; };
    for (uint32_t texel = 0; texel < ranks.size(); ++texel) {
        if (setOfTexel[texel] != 0) ranks[texel] = groupOf(texel).counts[phaseOf(texel)]++;
    }
    listBatches(groups, receivers);
    for (uint32_t texel = 0; texel < ranks.size(); ++texel) {
        if (setOfTexel[texel] == 0) continue;
        for (const uint32_t first : groupOf(texel).firsts[phaseOf(texel)])
            receivers.records[first + ranks[texel]] = {uint16_t(texel % size), uint16_t(texel / size)};
    }
    for (uint32_t light = 0; light < layers.size(); ++light) {
        for (const SparseTexel& texel : layers[light].texels) {
            const Group& group = groupOf(texel.index);
            const auto slot = size_t(std::ranges::lower_bound(group.lights, light) - group.lights.begin());
            receivers.records[group.firsts[phaseOf(texel.index)][slot / 3] + ranks[texel.index]].rgbm[slot % 3] =
                texel.rgbm;
        }
    }
}

Rgba8Image overflowPicture(const Grid<uint16_t>& lightCounts) {
    return mapPixels(lightCounts, [](uint16_t lights) {
        return lights <= 3 ? Rgba8{0, 0, 0, 255} : Rgba8{255, uint8_t(std::max(0, 255 - 51 * (lights - 4))), 0, 255};
    });
}

}  // namespace bake
