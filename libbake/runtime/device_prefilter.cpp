#include "bake/runtime/device_prefilter.h"

#include "bake/runtime/internal/gl_objects.h"
#include "bake/runtime/internal/gl_state.h"
#include "bake/runtime/shader_pack.h"

namespace bake {
namespace {

// For each face, the directions of its columns, of its rows, and of its centre.
constexpr float kFaces[6][9] = {{0, 0, -1, 0, -1, 0, 1, 0, 0}, {0, 0, 1, 0, -1, 0, -1, 0, 0},
                                {1, 0, 0, 0, 0, 1, 0, 1, 0},   {1, 0, 0, 0, 0, -1, 0, -1, 0},
                                {1, 0, 0, 0, -1, 0, 0, 0, 1},  {-1, 0, 0, 0, -1, 0, 0, 0, -1}};

}  // namespace

DevicePrefilter::DevicePrefilter(const DevicePrefilterSettings& settings)
    : settings_(settings), framebuffer_(GlObject::Kind::Framebuffer), vertices_(GlObject::Kind::VertexArray) {
    const PlainState state;
    target_ = makeTexture(GL_TEXTURE_CUBE_MAP, true);
    gl().TexStorage2D(GL_TEXTURE_CUBE_MAP, mipCount(), GL_RGBA16F, settings.size, settings.size);
    const std::vector<std::string> options(settings.turnFrames ? 0 : 1, "FIXED_FRAME");
    program_ = linkProgram(shaderSource("programs/fullscreen.vert"), shaderSource("programs/prefilter.frag", options));
}

int DevicePrefilter::mipCount() const { return int(std::bit_width(unsigned(settings_.size))); }

void DevicePrefilter::filterMip(unsigned source, int sourceSize, int mip) const {
    if (target_ == 0) return;
    const PlainState state;
    const float roughness = roughnessOfMip(settings_.mapping, settings_.size, mip);
    gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
    gl().Viewport(0, 0, settings_.size >> mip, settings_.size >> mip);
    gl().BindVertexArray(vertices_);
    gl().BindTexture(GL_TEXTURE_CUBE_MAP, source);
    gl().UseProgram(program_);
    gl().Uniform1f(gl().GetUniformLocation(program_, "u_sourceSize"), float(sourceSize));
    gl().Uniform1f(gl().GetUniformLocation(program_, "u_roughness"), roughness);
    gl().Uniform1f(gl().GetUniformLocation(program_, "u_samples"),
                   mip == 0 ? 1 : std::round(float(settings_.samples) * (1 + 7 * roughness)));
    for (GLenum face = 0; face < 6; ++face) {
        gl().FramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_CUBE_MAP_POSITIVE_X + face,
                                  target_, mip);
        if (!framebufferIsComplete()) throwError("this device cannot render to half floats");
        gl().UniformMatrix3fv(gl().GetUniformLocation(program_, "u_face"), 1, GL_FALSE, kFaces[face]);
        gl().DrawArrays(GL_TRIANGLES, 0, 3);
    }
}

}  // namespace bake
