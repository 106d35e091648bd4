#include "bake/runtime/internal/gl_state.h"

#include "bake/runtime/gl.h"

namespace bake {
namespace {

constexpr std::array kStores{GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH,  GL_UNPACK_IMAGE_HEIGHT,
                             GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_IMAGES};
constexpr std::array kTargets{GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP};
constexpr std::array kBindings{GL_TEXTURE_BINDING_2D, GL_TEXTURE_BINDING_2D_ARRAY, GL_TEXTURE_BINDING_3D,
                               GL_TEXTURE_BINDING_CUBE_MAP};
/// No target has depth or several samples, so the other switches have no effect.
constexpr std::array kSwitches{GL_BLEND,        GL_CULL_FACE, GL_DEPTH_TEST,        GL_STENCIL_TEST,
                               GL_SCISSOR_TEST, GL_DITHER,    GL_RASTERIZER_DISCARD};

}  // namespace

PlainUnpacking::PlainUnpacking() : buffer_(glInteger(GL_PIXEL_UNPACK_BUFFER_BINDING)) {
    gl().BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    for (size_t i = 0; i < kStores.size(); ++i) {
        stores_[i] = glInteger(kStores[i]);
        gl().PixelStorei(kStores[i], kStores[i] == GL_UNPACK_ALIGNMENT ? 1 : 0);
    }
}

PlainUnpacking::~PlainUnpacking() {
    for (size_t i = 0; i < kStores.size(); ++i) gl().PixelStorei(kStores[i], stores_[i]);
    gl().BindBuffer(GL_PIXEL_UNPACK_BUFFER, GLuint(buffer_));
}

bool hasSrgbSwitch() { return hasGlExtension("GL_EXT_sRGB_write_control"); }

PlainState::PlainState(bool srgbSwitch)
    : pausedFeedback_(glInteger(GL_TRANSFORM_FEEDBACK_ACTIVE) != 0 && glInteger(GL_TRANSFORM_FEEDBACK_PAUSED) == 0),
      srgbWasOff_(srgbSwitch && gl().IsEnabled(GL_FRAMEBUFFER_SRGB_EXT) == 0) {
    if (pausedFeedback_) gl().PauseTransformFeedback();
    if (srgbWasOff_) gl().Enable(GL_FRAMEBUFFER_SRGB_EXT);
    saveBindings();
    setFragmentState();
}

PlainState::~PlainState() {
    restoreFragmentState();
    restoreBindings();
    if (srgbWasOff_) gl().Disable(GL_FRAMEBUFFER_SRGB_EXT);
    if (pausedFeedback_) gl().ResumeTransformFeedback();
}

void PlainState::saveBindings() {
    framebuffer_ = glInteger(GL_DRAW_FRAMEBUFFER_BINDING);
    program_ = glInteger(GL_CURRENT_PROGRAM);
    vertexArray_ = glInteger(GL_VERTEX_ARRAY_BINDING);
    arrayBuffer_ = glInteger(GL_ARRAY_BUFFER_BINDING);
    uniformBuffer_ = glInteger(GL_UNIFORM_BUFFER_BINDING);
    activeUnit_ = glInteger(GL_ACTIVE_TEXTURE);
    for (GLuint unit = 0; unit < kUnits; ++unit) {
        gl().ActiveTexture(GL_TEXTURE0 + unit);
        for (size_t i = 0; i < kBindings.size(); ++i) units_[unit].textures[i] = glInteger(kBindings[i]);
        // A sampler object overrules a texture's own filters.
        units_[unit].sampler = glInteger(GL_SAMPLER_BINDING);
        gl().BindSampler(unit, 0);
    }
    gl().ActiveTexture(GL_TEXTURE0);
}

void PlainState::restoreBindings() const {
    for (GLuint unit = 0; unit < kUnits; ++unit) {
        gl().ActiveTexture(GL_TEXTURE0 + unit);
        for (size_t i = 0; i < kTargets.size(); ++i) gl().BindTexture(kTargets[i], GLuint(units_[unit].textures[i]));
        gl().BindSampler(unit, GLuint(units_[unit].sampler));
    }
    gl().ActiveTexture(GLenum(activeUnit_));
    gl().BindBuffer(GL_UNIFORM_BUFFER, GLuint(uniformBuffer_));
    gl().BindBuffer(GL_ARRAY_BUFFER, GLuint(arrayBuffer_));
    gl().BindVertexArray(GLuint(vertexArray_));
    // A program that the game had deleted lived only as long as it was in use.
    gl().UseProgram(gl().IsProgram(GLuint(program_)) != 0 ? GLuint(program_) : 0);
    gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, GLuint(framebuffer_));
}

void PlainState::setFragmentState() {
    gl().GetIntegerv(GL_VIEWPORT, viewport_.data());
    gl().GetIntegerv(GL_COLOR_WRITEMASK, colorMask_.data());
    blendFactors_ = {glInteger(GL_BLEND_SRC_RGB), glInteger(GL_BLEND_DST_RGB), glInteger(GL_BLEND_SRC_ALPHA),
                     glInteger(GL_BLEND_DST_ALPHA)};
    blendEquations_ = {glInteger(GL_BLEND_EQUATION_RGB), glInteger(GL_BLEND_EQUATION_ALPHA)};
    for (size_t i = 0; i < kSwitches.size(); ++i) {
        enabled_[i] = gl().IsEnabled(kSwitches[i]) != 0;
        gl().Disable(kSwitches[i]);
    }
    gl().ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    // The passes that turn blending on all add.
    gl().BlendEquationSeparate(GL_FUNC_ADD, GL_FUNC_ADD);
    gl().BlendFuncSeparate(GL_ONE, GL_ONE, GL_ONE, GL_ONE);
}

void PlainState::restoreFragmentState() const {
    gl().BlendFuncSeparate(GLenum(blendFactors_[0]), GLenum(blendFactors_[1]), GLenum(blendFactors_[2]),
                           GLenum(blendFactors_[3]));
    // Only the first call takes the equations of ES 3.2, such as MULTIPLY.
    if (blendEquations_[0] == blendEquations_[1]) {
        gl().BlendEquation(GLenum(blendEquations_[0]));
    } else {
        gl().BlendEquationSeparate(GLenum(blendEquations_[0]), GLenum(blendEquations_[1]));
    }
    gl().ColorMask(colorMask_[0] != 0, colorMask_[1] != 0, colorMask_[2] != 0, colorMask_[3] != 0);
    for (size_t i = 0; i < kSwitches.size(); ++i) (enabled_[i] ? gl().Enable : gl().Disable)(kSwitches[i]);
    gl().Viewport(viewport_[0], viewport_[1], viewport_[2], viewport_[3]);
}

}  // namespace bake
