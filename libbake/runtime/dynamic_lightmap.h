// The lightmap that a game samples: the static light plus each dynamic light in its present colour.
#pragma once

#include "bake/format/baked_folder.h"
#include "bake/runtime/dynamic_directions.h"
#include "bake/runtime/update_schedule.h"

namespace bake {

enum class ReceiverPass {
    Auto,        ///< Points, into half floats if the device can render to them.
    Points,      ///< ES 3.0 with a half-float target.
    Points8Bit,  ///< Any ES 3.0 device. SRGB8_ALPHA8 keeps blending linear, and clips past Receivers::max.
    Compute      ///< ES 3.1 with a half-float target.
};

/// What the target's texels are multiplied by. Half floats leave room for lights at 16 times their strength.
float lightmapTargetScale(const Receivers& receivers, bool eightBit);

/// It leaves the GL state as it was, but that the compute pass changes storage buffers 0 to 2 and image unit 0.
/// After glContextLost() it draws nothing, and its textures are 0: make a new one.
class DynamicLightmap {
public:
    /// Throws an Error if the device cannot run that pass, or takes no texture of that size.
    DynamicLightmap(const ScaledTexture& staticLight, const Receivers& receivers,
                    ReceiverPass pass = ReceiverPass::Auto, const Directions* directions = nullptr);

    /// Multiplies the authored colour of one of Receivers::lights, from the next update.
    void setLight(size_t light, Vec3 color) { schedule_.setLight(light, color); }

    /// Call it once in each frame. It allocates nothing. Returns how many receivers it drew.
    size_t update(UpdatePattern pattern = UpdatePattern::Auto);

    /// A GL_TEXTURE_2D. Irradiance / pi is its texel times scale().
    unsigned texture() const { return target_; }
    /// A GL_TEXTURE_2D for bake_lean(); 0 if it was given no directions.
    unsigned directionTexture() const { return directions_ ? directions_->texture() : 0; }
    float scale() const { return scale_; }
    const UpdateSchedule& schedule() const { return schedule_; }

private:
    void prepareTarget() const;
    template <class DrawBatch>
    void forEachBatch(std::span<const uint32_t> due, const DrawBatch& draw) const;
    void drawPoints(std::span<const uint32_t> due) const;
    void dispatch(std::span<const uint32_t> due) const;

    UpdateSchedule schedule_;
    ReceiverPass pass_;
    bool srgbSwitch_;
    int size_;
    float scale_, staticScale_;
    std::vector<ReceiverBatch> batches_;
    std::vector<float> ranges_;
    std::vector<Vec4> colors_;            ///< Scaled for the shaders. The last is zero, for spare slots.
    std::vector<uint32_t> familyFirsts_;  ///< In the compute pass's table of batches.
    GlObject static_, target_, framebuffer_, vertices_, records_, batchTable_, colorTable_, program_;
    int staticScaleLocation_ = -1, batchLocation_ = -1;
    std::optional<DynamicDirections> directions_;
};

}  // namespace bake
