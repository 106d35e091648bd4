// The renderer's part in the baked light that depends on where a pixel is, and is not in the lightmap.
#pragma once

#include "bake/preview/draw_list.h"
#include "bake/preview/shot.h"
#include "bake/runtime/dynamic_reflections.h"
#include "bake/runtime/light_volume.h"

namespace bake {

/// Gives a draw the reflection probes that reach its bounds, and a lattice if the probes light it and it is larger than
/// their spacing.
void addLocalLight(const StageSet& set, const Surface& surface, const Box& bounds, Draw& draw);

/// Needs a current context. The set and the list must outlive it. An export's reflections are DeviceRuntime's.
class LocalLight {
public:
    LocalLight(const StageSet& set, const DrawList& list, bool eightBit);

    /// Sums the shot's lights, and binds the uniform buffer.
    void update(const Shot& shot, float exposure);
    /// Gives the current program what one of the list's draws needs, but for the textures, which it adds.
    void prepare(const Draw& draw, const Program& program, Textures& textures) const;

private:
    const BakedFolder& baked_;
    std::optional<DynamicReflections> reflections_;
    std::map<const Draw*, LightVolume> volumes_;
    float exposure_ = 1;
};

}  // namespace bake
