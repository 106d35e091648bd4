// Finding things by the cell of a grid that they lie in.
#pragma once

#include <vector>

#include "bake/core/sampling.h"

namespace bake {

/// Names a cell of a grid with `density` cells to a unit. The grid is shifted so that the round numbers at which
/// artists put walls do not fall on its planes. Never 0.
inline uint64_t cellKey(Vec3 position, float density, uint64_t salt = 0) {
    const auto cell = [density](float x, double shift) {
        const double scaled = double(x) * density + shift;
        const auto whole = int64_t(scaled);
        return uint64_t(whole - (scaled < double(whole) ? 1 : 0));
    };
    return mixBits(cell(position.x, 0.382) * 0x9e3779b97f4a7c15 + cell(position.y, 0.571) * 0xc13fa9a902a6328f +
                   cell(position.z, 0.447) * 0x91e10da5c79e7b1d + salt) |
           1;
}

/// An open-addressed map from cellKey() to a value, for a known most number of cells.
template <class Value>
class CellTable {
public:
    explicit CellTable(size_t mostCells = 0) {
        size_t size = 2;
        while (size < 2 * mostCells) size *= 2;
        slots_.resize(size);
    }

    /// A default Value if the cell is not there.
    const Value& find(uint64_t key) const { return slots_[slotOf(key)].value; }

    void prefetch(uint64_t key) const { __builtin_prefetch(&slots_[key >> 1 & (slots_.size() - 1)]); }

    Value& operator[](uint64_t key) {
        Slot& slot = slots_[slotOf(key)];
        slot.key = key;
        return slot.value;
    }

private:
    struct Slot {
        uint64_t key = 0;
        Value value{};
    };

    size_t slotOf(uint64_t key) const {
        size_t index = key >> 1 & (slots_.size() - 1);
        while (slots_[index].key != key && slots_[index].key != 0) index = (index + 1) & (slots_.size() - 1);
        return index;
    }

    std::vector<Slot> slots_;
};

}  // namespace bake
