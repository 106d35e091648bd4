// The renderer's part in the baked light that depends on where a pixel is, and is not in the lightmap.
#pragma once

#include "bake/preview/draw_list.h"
#include "bake/preview/shot.h"
#include "bake/runtime/dynamic_reflections.h"

namespace bake {

/// Gives a draw the options and the uniforms of the reflection probes that reach its bounds.
void addLocalLight(const StageSet& set, const Box& bounds, Draw& draw);

/// Needs a current context.
class LocalLight {
public:
    LocalLight(const StageSet& set, bool eightBit);

    /// Sums the shot's lights, and binds the uniform buffer.
    void update(const Shot& shot);
    /// Adds what a draw samples.
    void addTextures(Textures& textures) const;

private:
    size_t lightCount_ = 0;
    std::optional<DynamicReflections> reflections_;
};

}  // namespace bake
