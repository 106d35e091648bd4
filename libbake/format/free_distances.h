// How far a probe can see, so that it lights nothing on the far side of a wall.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "bake/format/vector.h"

namespace bake {

/// An octahedral map of the distance to the nearest wall. docs/formats.md describes it.
struct FreeDistances {
    static constexpr int kSide = 8;
    /// In spacings of the grid: past the far corner of a cell.
    static constexpr float kRange = 2;
    static constexpr uint8_t kOpen = 255;

    /// Row by row: the least distance in each texel, in 255ths of the range, rounded down.
    std::array<uint8_t, size_t{kSide} * kSide> texels;

    explicit FreeDistances(uint8_t everywhere = kOpen) { texels.fill(everywhere); }
    bool operator==(const FreeDistances&) const = default;

    /// How far `offset`, in spacings from the probe, lies beyond what it can see. 0 if it is in sight.
    float depthBehindWall(Vec3 offset) const;

    /// Two hexadecimal digits for each texel; empty if all are open.
    std::string text() const;
    /// Throws an Error for anything that text() does not give.
    static FreeDistances parse(const std::string& text);
};

}  // namespace bake
