// Drops the long, dim tail of a dynamic light's layer.
#pragma once

#include "bake/atlas/pages.h"

namespace bake {

/// One dynamic light on one page. Texels are numbered x + size * y.
class SparseLayer {
public:
    float range = 0;                ///< A texel's colour is decodeRgbm() times this.
    std::vector<Rgba8> directions;  ///< One DirectionTexel for each texel, or none.

    /// Texels whose numbers follow each other take half of the room.
    void add(uint32_t texel, Rgba8 rgbm) {
        if (runs_.empty() || runs_.back().end != texel) runs_.push_back({texel, texel});
        ++runs_.back().end;
        colors_.push_back(rgbm);
    }

    void shrinkToFit() {
        runs_.shrink_to_fit();
        colors_.shrink_to_fit();
    }

    bool empty() const { return colors_.empty(); }

    /// Calls `visit(texel, rgbm)` in the order in which they were added.
    template <class Visit>
    void forEach(const Visit& visit) const {
        const Rgba8* color = colors_.data();
        for (const Run& run : runs_) {
            for (uint32_t texel = run.first; texel < run.end; ++texel) visit(texel, color[texel - run.first]);
            color += run.end - run.first;
        }
    }

private:
    struct Run {
        uint32_t first, end;
    };
    std::vector<Run> runs_;
    std::vector<Rgba8> colors_;
};

// Texels under a threshold a go. A hard cut would show as an edge, so from there to b = 2 a a texel of luminance I is
// scaled by 1 - ((b - I) / (b - a))^4. The two functions differ in the threshold.

/// Drops only what cannot be seen: see negligibleLight(). `total` has one channel, the luminance of all lights
/// together.
SparseLayer trimUnseen(const Pages& layer, int page, const Pages& total);

/// Keeps the share `keep` of the layer's luminance. What goes is mostly the bounce that lights its shadows.
SparseLayer trimToShare(const Pages& layer, int page, float keep);

}  // namespace bake
