// The reflection probes of a device export, on the GPU. Everything here works within a PlainState.
#pragma once

#include "bake/runtime/internal/tile_pass.h"

namespace bake {

class ReflectionTarget {
public:
    /// Returns false if the device cannot render to it.
    bool create(const DeviceReflections& reflections, bool eightBit);

    void draw(const TilePass& pass, const TileDraw& draw) const;
    /// Uploads a probe's uniforms, and its coarse mips.
    void upload(const DeviceReflections& reflections, const ProbeUpdate& probe, std::span<const Vec3> colors) const;

    unsigned texture() const { return texture_; }
    unsigned uniformBuffer() const { return block_; }

private:
    bool eightBit_ = false;
    GlObject texture_, block_;
    std::array<TileSource, kTiledReflectionMips> sources_;
    std::array<GlObject, kTiledReflectionMips> framebuffers_;
};

}  // namespace bake
