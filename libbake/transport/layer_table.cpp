#include "bake/transport/layer_table.h"

#include <array>
#include <cassert>

namespace bake {
namespace {

constexpr size_t kRanges = 32;

/// A layer's range is its number shifted down by this.
int rangeShiftFor(size_t layers) {
    assert(layers > 0);
    // A group of layers lies in one range.
    return int(std::bit_width(std::max<size_t>((layers - 1) / kRanges, LayerTable::kGroup - 1)));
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

void LayerSum::add(const LayerTable& table, std::span<const Link> links) {
    constexpr uint32_t kGroup = LayerTable::kGroup;
    // All rows are asked for first, so that their misses of the cache overlap.
    for (const Link& link : links) __builtin_prefetch(table[link.surfel].data());
    for (const Link& link : links) {
        const Lanes weight{link.weight.x, link.weight.y, link.weight.z, 0};
        const std::span<const LayerValue> row = table[link.surfel];
        for (size_t start = 0; start < row.size(); start += kGroup) {
            const uint32_t first = row[start].layer();
            for (uint32_t i = 0; i < kGroup; ++i) sums_[first + i] += row[start + i].lanes * weight;
            ranges_ |= 1u << (first >> rangeShift_);
        }
    }
}

void LayerSum::clear() {
    for (; ranges_ != 0; ranges_ &= ranges_ - 1) {
        const auto first = size_t(std::countr_zero(ranges_)) << rangeShift_;
        std::fill_n(&sums_[first], size_t{1} << rangeShift_, Lanes{});
    }
}

}  // namespace bake
