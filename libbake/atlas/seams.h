// Makes both sides of a cut in the atlas show the same value.
#pragma once

#include <memory>

#include "bake/atlas/layout.h"
#include "bake/trace/obstacles.h"

namespace bake {

/// One place on a smooth surface that two charts both end at, in atlas coordinates.
struct SeamPoint {
    Vec2 here, there;
};

/// A few points for each texel along UV seams, and along the edges of separate meshes that touch, whether or not their
/// vertices meet. Hard edges, and edges that a wall stands on, are no seams.
std::vector<SeamPoint> findSeams(const Scene& scene, const AtlasLayout& layout, const Obstacles& obstacles);

/// Changes the texels along seams as little as it can, in least squares, so that bilinear lookups agree across them.
class Stitcher {
public:
    /// Points that touch a texel which is not `usable` are left out.
    Stitcher(std::span<const SeamPoint> seams, const Grid<uint8_t>& usable);
    ~Stitcher();
    Stitcher(const Stitcher&) = delete;
    Stitcher& operator=(const Stitcher&) = delete;

    /// Any thread may call it. No value becomes negative.
    void apply(Image& image) const;

private:
    struct System;
    std::unique_ptr<System> system_;
};

}  // namespace bake
