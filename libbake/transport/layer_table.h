// Light by layer, holding only the layers that arrive. Memory and time then follow the light, not the count of lights.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "bake/format/vector.h"

namespace bake {

/// Four floats in one register, on every processor. Compilers do not find that in a loop over Vec4.
using Lanes = float __attribute__((vector_size(16)));

/// A colour and its layer. As a float, the layer is harmless in the lane that it is loaded to.
struct LayerValue {
    LayerValue(Vec3 color, uint32_t index) : lanes{color.x, color.y, color.z, float(index)} {}

    Vec3 value() const { return {lanes[0], lanes[1], lanes[2]}; }
    uint32_t layer() const { return uint32_t(int(lanes[3])); }

    Lanes lanes;
};

/// A ray that met a surfel. The one that sent it gets `weight` times that one's irradiance / pi.
struct Link {
    Vec3 weight;
    uint32_t surfel;
};

/// A list of layers' values for each of many rows, in rising order of layer.
///
/// Layers are stored in groups of four, so that a group is one line of the cache and is summed in one go. A
/// layer that is absent from a stored group has a value of zero, and the number of the group's first.
class LayerTable {
public:
    static constexpr uint32_t kGroup = 4;
    /// Rows are written a block at a time. Different threads may write different blocks.
    static constexpr size_t kBlockRows = 128;

    class Block {
    public:
        /// In rising order of layer.
        void add(Vec3 value, uint32_t layer);
        void endRow() { ends_.push_back(uint32_t(values_.size())); }

    private:
        friend class LayerTable;
        std::vector<LayerValue> values_;
        std::vector<uint32_t> ends_;
    };

    /// Every row is empty.
    LayerTable(size_t rows, size_t layers);
    LayerTable(LayerTable&&) = default;
    LayerTable& operator=(LayerTable&&) = default;

    size_t rowCount() const { return rows_.size(); }
    size_t layerCount() const { return layerCount_; }
    /// Over all rows.
    size_t valueCount() const;

    std::span<const LayerValue> operator[](size_t row) const { return rows_[row]; }

    /// `firstRow` is a multiple of kBlockRows.
    void set(size_t firstRow, const Block& block);

private:
    size_t layerCount_;
    std::vector<std::span<const LayerValue>> rows_;
    std::vector<std::vector<LayerValue>> blocks_;
};

/// Adds up light by layer, for one thread. Each layer is summed in the order given, whatever the vector unit.
class LayerSum {
public:
    explicit LayerSum(size_t layers);

    void add(Vec3 value, uint32_t layer) {
        sums_[layer] += Lanes{value.x, value.y, value.z, 0};
        ranges_ |= 1u << (layer >> rangeShift_);
    }

    void add(std::span<const LayerValue> row) {
        for (const LayerValue& entry : row) add(entry.value(), entry.layer());
    }

    /// Adds the row of each link's surfel, times its weight.
    void add(const LayerTable& table, std::span<const Link> links);

    Vec3 operator[](uint32_t layer) const { return {sums_[layer][0], sums_[layer][1], sums_[layer][2]}; }

    /// Calls `visit(value, layer)` for each layer that is not zero, in rising order.
    template <class Visit>
    void forEach(const Visit& visit) const {
        for (uint32_t left = ranges_; left != 0; left &= left - 1) {
            const auto first = uint32_t(std::countr_zero(left)) << rangeShift_;
            for (uint32_t layer = first; layer < first + (1u << rangeShift_); ++layer) {
                const Vec3 sum = (*this)[layer];
                if (sum != Vec3{}) visit(sum, layer);
            }
        }
    }

    void clear();

private:
    int rangeShift_;
    uint32_t ranges_ = 0;  ///< The layers are cut into 32 ranges. A bit for each that has been added to.
    std::vector<Lanes> sums_;
};

}  // namespace bake
