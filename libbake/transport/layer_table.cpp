#include "bake/transport/layer_table.h"

#include <array>
#include <cassert>

namespace bake {
namespace {

constexpr size_t kRanges = 32;

/// A layer's range is its number shifted down by this.
int rangeShiftFor(size_t layers) {
    assert(layers > 0);
    return int(std::bit_width((layers - 1) / kRanges));
}

}  // namespace

LayerTable::LayerTable(size_t rows, size_t layers)
    : layerCount_(layers), rows_(rows), blocks_((rows + kBlockRows - 1) / kBlockRows) {}

size_t LayerTable::valueCount() const {
    size_t count = 0;
    for (const std::vector<LayerValue>& block : blocks_) count += block.size();
    return count;
}

void LayerTable::Block::add(Vec3 value, uint32_t layer) {
    const uint32_t first = layer / kGroup * kGroup;
    const size_t rowStart = ends_.empty() ? 0 : ends_.back();
    const bool started = values_.size() > rowStart && values_[values_.size() - kGroup].layer() == first;
    assert(started || values_.size() == rowStart || values_.back().layer() < first);
    if (!started) values_.insert(values_.end(), kGroup, {{}, first});
    values_[values_.size() - kGroup + layer % kGroup] = {value, layer};
}

void LayerTable::set(size_t firstRow, const Block& block) {
    assert(firstRow % kBlockRows == 0);
    assert(block.ends_.size() == std::min(kBlockRows, rows_.size() - firstRow));
    std::vector<LayerValue>& values = blocks_[firstRow / kBlockRows];
    values = block.values_;
    uint32_t begin = 0;
    for (size_t i = 0; i < block.ends_.size(); ++i) {
        rows_[firstRow + i] = std::span(values).subspan(begin, block.ends_[i] - begin);
        begin = block.ends_[i];
    }
}

LayerSum::LayerSum(size_t layers) : rangeShift_(rangeShiftFor(layers)), sums_(kRanges << rangeShift_) {}

// A merge of the sorted rows, one group at a time. Adding each row to the sums in turn is simpler and slower:
// the address of every store would wait for a miss of the cache.
void LayerSum::add(const LayerTable& table, std::span<const Link> links) {
    constexpr uint32_t kGroup = LayerTable::kGroup;
    cursors_.resize(links.size());
    for (size_t i = 0; i < links.size(); ++i) {
        const std::span<const LayerValue> row = table[links[i].surfel];
        const Vec3 weight = links[i].weight;
        cursors_[i] = {Lanes{weight.x, weight.y, weight.z, 0}, row.data(), row.data() + row.size()};
        __builtin_prefetch(row.data());
    }
    for (float first = 0; first < INFINITY;) {
        std::array<Lanes, kGroup> group{};
        float following = INFINITY;
        for (Cursor& cursor : cursors_) {
            const LayerValue* next = cursor.next;
            if (next == cursor.end) continue;
            if (next->lanes[3] == first) {
                for (uint32_t i = 0; i < kGroup; ++i) group[i] += next[i].lanes * cursor.weight;
                next += kGroup;
                cursor.next = next;
            }
            if (next != cursor.end) following = std::min(following, next->lanes[3]);
        }
        for (uint32_t i = 0; i < kGroup; ++i) add({group[i][0], group[i][1], group[i][2]}, uint32_t(first) + i);
        first = following;
    }
}

void LayerSum::clear() {
    for (; ranges_ != 0; ranges_ &= ranges_ - 1) {
        const auto first = size_t(std::countr_zero(ranges_)) << rangeShift_;
        std::fill_n(&sums_[first], size_t{1} << rangeShift_, Vec3{});
    }
}

}  // namespace bake
