// The directions that a game samples beside its lightmap: those of the static light and of each dynamic one, weighted
// by the light that each gives now. DynamicLightmap owns it.
#pragma once

#include "bake/format/baked_folder.h"
#include "bake/runtime/gl.h"

namespace bake {

class DynamicDirections {
public:
    struct Source {
        const Directions& directions;
        const Receivers& receivers;
        unsigned staticLight;  ///< The texture of the static light, ...
        bool staticIsRgbm;
        float staticScale;  ///< ... and what brings it to the target's scale.
        unsigned records;   ///< The buffer of the receivers.
        bool halves;        ///< The device can render to half floats.
    };

    /// Throws an Error unless there is a record for each receiver.
    explicit DynamicDirections(const Source& source);

    /// Binds what draw() needs. Both work in the state that DynamicLightmap has set.
    void prepare() const;
    /// `colors` are those of the lightmap's pass. Without half floats, additive batches are left out.
    void draw(const ReceiverBatch& batch, const std::array<Vec3, 3>& colors) const;

    unsigned texture() const { return target_; }

private:
    void bindTarget() const;
    void setUniforms(unsigned program) const;

    int size_;
    bool adds_;  ///< The target holds sums. Otherwise it has 8 bits, and each texel is divided by its own weight.
    unsigned staticLight_;
    float staticScale_;
    GlObject static_, target_, framebuffer_, vertices_, records_, program_;
    int staticScaleLocation_ = -1, colorsLocation_ = -1;
};

}  // namespace bake
