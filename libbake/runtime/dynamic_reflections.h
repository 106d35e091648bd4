// The reflection probes that a game samples: the static light plus each dynamic light in its present colour.
#pragma once

#include "bake/runtime/gl.h"
#include "bake/runtime/reflection_block.h"

namespace bake {

/// It leaves the GL state as it was. After glContextLost() it draws nothing: make a new one.
class DynamicReflections {
public:
    /// The target has half floats if the device can render to them and `eightBit` is false, and else SRGB8_ALPHA8.
    explicit DynamicReflections(const Reflections& reflections, bool eightBit = false);

    /// Multiplies the authored colour of one of Reflections::lights, from the next update.
    void setLight(size_t light, Vec3 color);

    /// Sums the probes whose lights have changed, but no more than `most`: the others come first in the next call.
    /// The first call sums them all. It allocates nothing, and returns how many it summed.
    size_t update(size_t most = kMaxReflectionProbes);

    /// A GL_TEXTURE_2D with mips, for bake_fetchReflection().
    unsigned texture() const { return target_; }
    /// A GL_UNIFORM_BUFFER of kMaxReflectionProbes times bake_ReflectionProbe.
    unsigned uniformBuffer() const { return block_; }
    std::span<const ReflectionProbe> probes() const { return probes_; }

private:
    void prepare() const;
    void sum(size_t index);

    std::vector<ReflectionProbe> probes_;
    std::vector<size_t> firstTiles_;
    std::vector<Vec3> colors_;
    std::vector<bool> stale_;
    size_t turn_ = 0;  ///< The probe that the next update looks at first.
    bool summedOnce_ = false;
    bool eightBit_, srgbSwitch_;
    float sourceScale_;
    int sourceColumns_;
    GlObject source_, target_, block_, vertices_, program_;
    std::array<GlObject, kReflectionMips> framebuffers_;
    int tilesLocation_ = -1, workLocation_ = -1, mipLocation_ = -1;
};

}  // namespace bake
