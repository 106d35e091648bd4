// The planes of one tile in half the memory of floats or less, while they wait to be finished.
#pragma once

#include "bake/atlas/pages.h"

namespace bake {

/// A value keeps its sign and eleven bits, down to 2^-31 of the largest in its plane. A plane of zeros takes no room,
/// and a value that a square of 2 x 2 cells shares is stored once.
struct PackedPlanes {
    /// For each plane: a power of two above all of its values, or 0 if they are all zero. A negative one says that the
    /// plane has the words of the one before it, with minus this for their peak.
    std::vector<float> peaks;
    std::vector<uint16_t> words;  ///< Of the planes that have a positive peak.

    void push(ConstPlane values);
    /// The same, given the values of the last plane. A multiple of those takes no room, as with the colours of one
    /// lamp.
    void pushAfter(ConstPlane last, ConstPlane values);
    bool isZero(size_t plane) const { return peaks[plane] == 0; }
    /// Whether the words are as many as the planes need. Ask it of any that come from a file.
    bool isSound() const;
    /// Adds `factor` times a plane to `sum`.
    void addTo(size_t plane, float factor, Plane sum) const;
};

}  // namespace bake
