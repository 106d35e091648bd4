#include "bake/runtime/device_prefilter.h"

#include <GLES3/gl3.h>

#include "bake/runtime/shader_pack.h"

namespace bake {
namespace {

// For each face, the directions of its columns, of its rows, and of its centre.
constexpr float kFaces[6][9] = {{0, 0, -1, 0, -1, 0, 1, 0, 0}, {0, 0, 1, 0, -1, 0, -1, 0, 0},
                                {1, 0, 0, 0, 0, 1, 0, 1, 0},   {1, 0, 0, 0, 0, -1, 0, -1, 0},
                                {1, 0, 0, 0, -1, 0, 0, 0, 1},  {-1, 0, 0, 0, -1, 0, 0, 0, -1}};

}  // namespace

DevicePrefilter::DevicePrefilter(const DevicePrefilterSettings& settings)
    : settings_(settings),
      target_(makeTexture(GL_TEXTURE_CUBE_MAP, true)),
      framebuffer_(GlObject::Kind::Framebuffer),
      vertices_(GlObject::Kind::VertexArray) {
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, mipCount(), GL_RGBA16F, settings.size, settings.size);
    const std::vector<std::string> options(settings.turnFrames ? 0 : 1, "FIXED_FRAME");
    program_ = linkProgram(shaderSource("programs/fullscreen.vert"), shaderSource("programs/prefilter.frag", options));
}

int DevicePrefilter::mipCount() const { return int(std::bit_width(unsigned(settings_.size))); }

void DevicePrefilter::filterMip(unsigned source, int sourceSize, int mip) const {
    const float roughness = roughnessOfMip(settings_.mapping, settings_.size, mip);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    glViewport(0, 0, settings_.size >> mip, settings_.size >> mip);
    for (const GLenum test : {GL_BLEND, GL_DEPTH_TEST, GL_STENCIL_TEST, GL_SCISSOR_TEST}) glDisable(test);
    glBindVertexArray(vertices_);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_CUBE_MAP, source);
    glUseProgram(program_);
    glUniform1f(glGetUniformLocation(program_, "u_sourceSize"), float(sourceSize));
    glUniform1f(glGetUniformLocation(program_, "u_roughness"), roughness);
    glUniform1f(glGetUniformLocation(program_, "u_samples"),
                mip == 0 ? 1 : std::round(float(settings_.samples) * (1 + 7 * roughness)));
    for (GLenum face = 0; face < 6; ++face) {
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, target_,
                               mip);
        if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
            throwError("this device cannot render to half floats");
        glUniformMatrix3fv(glGetUniformLocation(program_, "u_face"), 1, GL_FALSE, kFaces[face]);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }
    glBindVertexArray(0);
}

}  // namespace bake
