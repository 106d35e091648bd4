// Packs charts by their real shapes.
#pragma once

#include "bake/atlas/footprint.h"

namespace bake {

struct Packing {
    int size = 0;
    float texelsPerMetre = 0;
    std::vector<Placement> placements;  ///< One for each chart.
};

/// The densest packing that it finds in an atlas of `size`. None if the charts do not fit at their smallest.
std::optional<Packing> packInto(std::span<const Chart> charts, int size, int blockSize);

/// The smallest atlas that it finds for a density; its side is a multiple of 4. None if that is past the limit.
std::optional<Packing> packAtDensity(std::span<const Chart> charts, float texelsPerMetre, int blockSize);

/// The smallest power of two in which the charts fit at all.
int leastAtlasSize(size_t charts, int blockSize);

}  // namespace bake
