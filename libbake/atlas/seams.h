// Makes both sides of a cut in the atlas show the same value.
#pragma once

#include <functional>
#include <memory>

#include "bake/atlas/layout.h"
#include "bake/atlas/tile_grid.h"
#include "bake/trace/obstacles.h"

namespace bake {

struct AtlasPoint {
    Vec2 uv;
    int page = 0;
};

/// One place on a smooth surface that two charts both end at.
struct SeamPoint {
    AtlasPoint here, there;
};

/// A few points for each texel along UV seams, and along the edges of separate meshes that touch, whether or not their
/// vertices meet. Hard edges, and edges that a wall stands on, are no seams.
std::vector<SeamPoint> findSeams(const Scene& scene, const AtlasLayout& layout, const Obstacles& obstacles);

/// Changes the texels along seams as little as it can, in least squares, so that bilinear lookups agree across them.
class Stitcher {
public:
    /// The caller's own number for a texel, or kNoTexel for one that must be left alone.
    using Numbering = std::function<TexelIndex(TexelPlace)>;

    /// `size` is the side of a page. Points that touch a texel with no number are left out.
    Stitcher(std::span<const SeamPoint> seams, int size, const Numbering& numberOf);
    ~Stitcher();
    Stitcher(const Stitcher&) = delete;
    Stitcher& operator=(const Stitcher&) = delete;

    /// Those that it changes.
    std::span<const TexelIndex> texels() const;

    /// `values` has one channel of each of texels(). The change is linear, so layers still add up, and a value near
    /// zero may change its sign. Any thread may call it.
    void apply(std::span<float> values) const;

private:
    struct System;
    std::unique_ptr<System> system_;
};

}  // namespace bake
