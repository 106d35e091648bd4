#include "bake/runtime/dynamic_directions.h"

#include <GLES3/gl3.h>

#include "bake/runtime/receiver_attributes.h"
#include "bake/runtime/shader_pack.h"

namespace bake {

DynamicDirections::DynamicDirections(const Source& source)
    : size_(source.receivers.size),
      adds_(source.halves && !source.receivers.records.empty()),
      staticLight_(source.staticLight),
      staticScale_(source.staticScale),
      framebuffer_(GlObject::Kind::Framebuffer),
      vertices_(GlObject::Kind::VertexArray) {
    if (source.directions.records.size() != source.receivers.records.size())
        throwError("the directions are not those of the receivers");
    glActiveTexture(GL_TEXTURE0);
    static_ = uploadTexture(source.directions.staticLight);
    target_ = makeTexture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, adds_ ? GL_RGBA16F : GL_RGBA8, size_, size_);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target_, 0);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        throwError("this device cannot render to directions of ", size_);

    std::vector<std::string> options;
    if (source.staticIsRgbm) options.emplace_back("STATIC_RGBM");
    if (!adds_) options.emplace_back("DIRECTION_8BIT");
    const GlObject clear =
        linkProgram(shaderSource("programs/fullscreen.vert"), shaderSource("programs/direction_clear.frag", options));
    bindTarget();
    setUniforms(clear);
    glDrawArrays(GL_TRIANGLES, 0, 3);

    glBindBuffer(GL_ARRAY_BUFFER, source.records);
    describeReceiverRecords();
    records_ = makeBuffer(GL_ARRAY_BUFFER, asBytes(source.directions.records));
    describeDirectionRecords();
    program_ = linkProgram(shaderSource("programs/direction.vert", options), shaderSource("programs/direction.frag"));
    setUniforms(program_);
    staticScaleLocation_ = glGetUniformLocation(program_, "u_staticScale");
    colorsLocation_ = glGetUniformLocation(program_, "u_colors");
    glBindVertexArray(0);
}

void DynamicDirections::setUniforms(unsigned program) const {
    glUseProgram(program);
    glUniform1f(glGetUniformLocation(program, "u_size"), float(size_));
    glUniform1f(glGetUniformLocation(program, "u_staticScale"), staticScale_);
    glUniform1i(glGetUniformLocation(program, "u_staticDirection"), 1);
}

void DynamicDirections::bindTarget() const {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    glViewport(0, 0, size_, size_);
    glDisable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glBindVertexArray(vertices_);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D, static_);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, staticLight_);
}

void DynamicDirections::prepare() const {
    bindTarget();
    glUseProgram(program_);
}

void DynamicDirections::draw(const ReceiverBatch& batch, const std::array<Vec3, 3>& colors) const {
    if (batch.additive && !adds_) return;
    glUniform1f(staticScaleLocation_, batch.additive ? 0 : staticScale_);
    glUniform3fv(colorsLocation_, 3, &colors[0].x);
    glDrawArrays(GL_POINTS, GLint(batch.first), GLsizei(batch.count));
}

}  // namespace bake
