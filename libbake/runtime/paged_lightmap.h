// Every page of a baked folder's lightmap, under one set of switches.
#pragma once

#include "bake/runtime/dynamic_lightmap.h"

namespace bake {

/// It treats the GL state, and a lost context, as DynamicLightmap does.
class PagedLightmap {
public:
    /// Throws an Error if the folder has no lightmap or no receivers, or if the device cannot run that pass.
    explicit PagedLightmap(const BakedFolder& folder, ReceiverPass pass = ReceiverPass::Auto);

    /// Multiplies the authored colour of one of Receivers::lights on every page, from the next update.
    void setLight(size_t light, Vec3 color);

    /// Call it once in each frame. It allocates nothing. Returns how many receivers it drew.
    size_t update(UpdatePattern pattern = UpdatePattern::Auto);

    size_t pageCount() const { return pages_.size(); }
    /// Each has a texture and a scale of its own.
    const DynamicLightmap& page(size_t index) const { return pages_[index]; }
    /// A GL_TEXTURE_2D; 0 if the bake has no mixed lights.
    unsigned shadowmask(size_t page) const { return page < shadowmasks_.size() ? unsigned(shadowmasks_[page]) : 0; }

private:
    std::vector<DynamicLightmap> pages_;
    std::vector<GlObject> shadowmasks_;
};

}  // namespace bake
