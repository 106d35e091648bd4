#include "bake/pack/batches.h"

#include <bit>

namespace bake {
namespace {

/// A draw call is taken to cost as much as this many records.
constexpr int64_t kRecordsForDrawCall = 96;
constexpr size_t kPhases = 4;
constexpr size_t kSlots = 3;
constexpr uint32_t kWordBits = 64;

/// The sets of lights that texels have, as a tree: each set is its parent's with one more light. Set 0 is the empty
/// one.
struct LightSet {
    uint32_t parent = 0, light = 0;
    int64_t texels = 0;
    uint32_t group = 0;
};

/// Texels that are drawn by the same batches.
struct Group {
    std::vector<uint64_t> bits;  ///< One for each light.
    int64_t lightCount = 0, texels = 0;
    std::vector<uint32_t> lights;
    std::array<uint32_t, kPhases> counts{}, bases{};
    std::array<std::vector<uint32_t>, kPhases> firsts;  ///< Of the batch for each three lights.
};

int64_t recordsFor(int64_t lights) { return (lights + int64_t{kSlots} - 1) / int64_t{kSlots}; }

std::vector<LightSet> findSets(std::span<const SparseLayer> layers, std::vector<uint32_t>& setOfTexel) {
    std::vector<LightSet> sets(1);
    std::vector<uint32_t> latestChild(1);
    for (uint32_t light = 0; light < layers.size(); ++light) {
        layers[light].forEach([&](uint32_t texel, Rgba8) {
            uint32_t& set = setOfTexel[texel];
            if (latestChild[set] == 0 || sets[latestChild[set]].light != light) {
                latestChild[set] = uint32_t(sets.size());
                sets.push_back({set, light});
                latestChild.push_back(0);
            }
            --sets[set].texels;
            set = latestChild[set];
            ++sets[set].texels;
        });
    }
    return sets;
}

Group groupOfOne(const std::vector<LightSet>& sets, uint32_t set, size_t lightCount) {
    Group group{.bits = std::vector<uint64_t>((lightCount + kWordBits - 1) / kWordBits), .texels = sets[set].texels};
    for (uint32_t at = set; at != 0; at = sets[at].parent) {
        group.bits[sets[at].light / kWordBits] |= uint64_t{1} << sets[at].light % kWordBits;
        ++group.lightCount;
    }
    return group;
}

int64_t lightsOfBoth(const Group& a, const Group& b) {
    int64_t count = 0;
    for (size_t word = 0; word < a.bits.size(); ++word) count += std::popcount(a.bits[word] | b.bits[word]);
    return count;
}

/// The group where `own` adds the fewest records; or groups.size() if draw calls of its own cost less.
size_t cheapestHome(const std::vector<Group>& groups, const Group& own) {
    constexpr int64_t kRecordsForBatches = int64_t{kPhases} * kRecordsForDrawCall;
    int64_t least = recordsFor(own.lightCount) * kRecordsForBatches;
    size_t best = groups.size();
    for (size_t i = 0; i < groups.size(); ++i) {
        const int64_t records = recordsFor(lightsOfBoth(own, groups[i]));
        const int64_t toGroup = (groups[i].texels + kRecordsForBatches) * (records - recordsFor(groups[i].lightCount));
        const int64_t toOwn = own.texels * (records - recordsFor(own.lightCount));
        if (toGroup + toOwn >= least) continue;
        least = toGroup + toOwn;
        best = i;
        if (least == 0) break;
    }
    return best;
}

/// Commonest first, each set joins a group or starts one.
std::vector<Group> groupSets(std::vector<LightSet>& sets, size_t lightCount) {
    std::vector<uint32_t> order;
    for (uint32_t set = 1; set < sets.size(); ++set) {
        if (sets[set].texels > 0) order.push_back(set);
    }
    std::ranges::stable_sort(order, std::greater(), [&](uint32_t set) { return sets[set].texels; });
    std::vector<Group> groups;
    for (const uint32_t set : order) {
        const Group own = groupOfOne(sets, set, lightCount);
        const size_t home = cheapestHome(groups, own);
        sets[set].group = uint32_t(home);
        if (home == groups.size()) {
            groups.push_back(own);
            continue;
        }
        groups[home].lightCount = lightsOfBoth(own, groups[home]);
        groups[home].texels += own.texels;
        for (size_t word = 0; word < own.bits.size(); ++word) groups[home].bits[word] |= own.bits[word];
    }
    for (Group& group : groups) {
        for (uint32_t light = 0; light < lightCount; ++light) {
            if ((group.bits[light / kWordBits] >> light % kWordBits & 1) != 0) group.lights.push_back(light);
        }
    }
    return groups;
}

/// A batch for each phase, of the group's three lights from `first` on. `records` counts those listed so far.
void listPhases(Group& group, size_t first, uint64_t& records, Receivers& receivers) {
    const bool additive = first > 0;
    const std::span lights = std::span(group.lights).subspan(first, std::min(kSlots, group.lights.size() - first));
    for (size_t phase = 0; phase < kPhases; ++phase) {
        if (group.counts[phase] == 0) continue;
        if (!additive) group.bases[phase] = uint32_t(receivers.batches.size());
        group.firsts[phase].push_back(uint32_t(records));
        receivers.batches.push_back({.first = uint32_t(records),
                                     .count = group.counts[phase],
                                     .lights = {lights.begin(), lights.end()},
                                     .phase = int(phase),
                                     .additive = additive,
                                     .base = additive ? group.bases[phase] : 0});
        records += group.counts[phase];
    }
}

/// In turns: every group's first three lights, then every group's next three, and so on. Returns how many batches there
/// are up to the end of each turn.
std::vector<size_t> listBatches(std::vector<Group>& groups, size_t lightCount, Receivers& receivers) {
    uint64_t records = 0;
    std::vector<size_t> ends;
    for (size_t first = 0; first < lightCount; first += kSlots) {
        for (Group& group : groups) {
            if (first < group.lights.size()) listPhases(group, first, records, receivers);
        }
        ends.push_back(receivers.batches.size());
    }
    if (records > UINT32_MAX)
        throw Error("the receivers are past 2^32 records; keep less of each light, or use a smaller atlas");
    // Memory that is only reserved costs nothing until it is written.
    receivers.records.reserve(records);
    return ends;
}

/// Adds empty records for additive batches, at the places of their bases.
void appendRecords(std::span<const ReceiverBatch> batches, Receivers& receivers) {
    for (const ReceiverBatch& batch : batches) {
        assert(batch.additive && batch.first == receivers.records.size());
        const uint32_t base = receivers.batches[batch.base].first;
        for (uint32_t i = base; i < base + batch.count; ++i)
            receivers.records.push_back({receivers.records[i].x, receivers.records[i].y});
    }
}

}  // namespace

void buildBatches(std::vector<SparseLayer> layers, Receivers& receivers, std::vector<DirectionRecord>& directions) {
    const auto size = uint32_t(receivers.size);
    const auto phaseOf = [size](uint32_t texel) { return texel % size % 2 + 2 * (texel / size % 2); };
    std::vector<uint32_t> setOfTexel(size_t{size} * size);
    std::vector<LightSet> sets = findSets(layers, setOfTexel);
    std::vector<Group> groups = groupSets(sets, layers.size());
    const auto groupOf = [&](uint32_t texel) -> Group& { return groups[sets[setOfTexel[texel]].group]; };

    // A texel's place in each of its batches.
    std::vector<uint32_t> ranks(setOfTexel.size());
    size_t reached = 0;
    for (uint32_t texel = 0; texel < ranks.size(); ++texel) {
        if (setOfTexel[texel] == 0) continue;
        uint32_t& count = groupOf(texel).counts[phaseOf(texel)];
        ranks[texel] = count;
        ++count;
        ++reached;
    }
    const std::vector<size_t> turnEnds = listBatches(groups, layers.size(), receivers);
    receivers.records.resize(reached);
    for (uint32_t texel = 0; texel < ranks.size(); ++texel) {
        if (setOfTexel[texel] == 0) continue;
        const uint32_t first = groupOf(texel).firsts[phaseOf(texel)][0];
        receivers.records[first + ranks[texel]] = {uint16_t(texel % size), uint16_t(texel / size)};
    }
    const bool directional =
        std::ranges::any_of(layers, [](const SparseLayer& layer) { return !layer.directions.empty(); });
    if (directional) directions.reserve(receivers.records.capacity());
    // Lights come in rising order, so each group's slot for the next one only moves on.
    std::vector<size_t> slots(groups.size());
    for (uint32_t light = 0; light < layers.size(); ++light) {
        // In no group does a light come in a later turn than its own number gives it.
        if (const size_t turn = light / kSlots; turn > 0 && light % kSlots == 0) {
            const size_t first = turnEnds[turn - 1];
            appendRecords(std::span(receivers.batches).subspan(first, turnEnds[turn] - first), receivers);
        }
        if (directional) directions.resize(receivers.records.size());
        const SparseLayer layer = std::move(layers[light]);
        size_t place = 0;
        layer.forEach([&](uint32_t texel, Rgba8 rgbm) {
            const Group& group = groupOf(texel);
            size_t& slot = slots[sets[setOfTexel[texel]].group];
            while (group.lights[slot] < light) ++slot;
            const uint32_t record = group.firsts[phaseOf(texel)][slot / kSlots] + ranks[texel];
            receivers.records[record].rgbm[slot % kSlots] = rgbm;
            if (!layer.directions.empty()) directions[record][slot % kSlots] = layer.directions[place];
            ++place;
        });
    }
}

}  // namespace bake
