// The planes of one tile in half the memory of floats or less, while they wait to be finished.
#pragma once

#include "bake/atlas/pages.h"

namespace bake {

/// A value keeps its sign and eleven bits, down to 2^-31 of the largest in its plane. A plane of zeros takes no room,
/// and a value that a square of 2 x 2 cells shares is stored once.
struct PackedPlanes {
    std::vector<float> peaks;  ///< For each plane: a power of two above all of its values, or 0 if they are all zero.
    std::vector<uint16_t> words;  ///< Of the planes that have a peak.

    void push(ConstPlane values);
    bool isZero(size_t plane) const { return peaks[plane] == 0; }
    /// Whether the words are as many as the planes need. Ask it of any that come from a file.
    bool isSound() const;
    /// Adds `factor` times a plane to `sum`.
    void addTo(size_t plane, float factor, Plane sum) const;
};

}  // namespace bake
