// A game leaves any state behind, and expects to find it again. These set what the runtime depends on while they live.
#pragma once

#include <array>

#include "bake/runtime/internal/gl_api.h"

namespace bake {

/// Texels come from the program's memory, with no padding.
class PlainUnpacking {
public:
    PlainUnpacking();
    ~PlainUnpacking();
    PlainUnpacking(const PlainUnpacking&) = delete;
    PlainUnpacking& operator=(const PlainUnpacking&) = delete;

private:
    GLint buffer_;
    std::array<GLint, 6> stores_{};
};

/// Whether the game can turn off the encoding of sRGB targets. It is too slow to ask in every frame.
bool hasSrgbSwitch();

/// Besides that, every fragment is written as it is, and texture unit 0 is active. Its owner may change the draw
/// framebuffer, the viewport, the program, the vertex array, the array and uniform buffers, blending, and the textures
/// of the first kUnits units.
class PlainState {
public:
    static constexpr size_t kUnits = 4;

    /// `srgbSwitch` is hasSrgbSwitch(), or false if nothing is drawn to an sRGB target.
    explicit PlainState(bool srgbSwitch = false);
    ~PlainState();
    PlainState(const PlainState&) = delete;
    PlainState& operator=(const PlainState&) = delete;

private:
    struct Unit {
        GLint sampler = 0;
        std::array<GLint, 4> textures{};
    };

    void saveBindings();
    void restoreBindings() const;
    void setFragmentState();
    void restoreFragmentState() const;

    PlainUnpacking unpacking_;
    bool pausedFeedback_;
    bool srgbWasOff_;
    GLint framebuffer_ = 0, program_ = 0, vertexArray_ = 0, arrayBuffer_ = 0, uniformBuffer_ = 0, activeUnit_ = 0;
    std::array<Unit, kUnits> units_;
    std::array<GLint, 4> viewport_{}, colorMask_{}, blendFactors_{};
    std::array<GLint, 2> blendEquations_{};
    std::array<bool, 7> enabled_{};
};

}  // namespace bake
