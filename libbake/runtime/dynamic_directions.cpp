#include "bake/runtime/dynamic_directions.h"

#include "bake/runtime/internal/gl_objects.h"
#include "bake/runtime/internal/gl_state.h"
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
    const PlainState state;
    static_ = uploadTexture(source.directions.staticLight);
    target_ = makeTexture(GL_TEXTURE_2D);
    gl().TexStorage2D(GL_TEXTURE_2D, 1, adds_ ? GL_RGBA16F : GL_RGBA8, size_, size_);
    gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
    attachColor(target_);
    if (!framebufferIsComplete()) throwError("this device cannot render to directions of ", size_);

    std::vector<std::string> options;
    if (source.staticIsRgbm) options.emplace_back("STATIC_RGBM");
    if (!adds_) options.emplace_back("DIRECTION_8BIT");
    const GlObject clear =
        linkProgram(shaderSource("programs/fullscreen.vert"), shaderSource("programs/direction_clear.frag", options));
    bindTarget();
    setUniforms(clear);
    gl().DrawArrays(GL_TRIANGLES, 0, 3);

    gl().BindBuffer(GL_ARRAY_BUFFER, source.records);
    describeReceiverRecords();
    records_ = makeBuffer(GL_ARRAY_BUFFER, asBytes(source.directions.records));
    describeDirectionRecords();
    program_ = linkProgram(shaderSource("programs/direction.vert", options), shaderSource("programs/direction.frag"));
    setUniforms(program_);
    staticScaleLocation_ = gl().GetUniformLocation(program_, "u_staticScale");
    colorsLocation_ = gl().GetUniformLocation(program_, "u_colors");
}

void DynamicDirections::setUniforms(unsigned program) const {
    gl().UseProgram(program);
    gl().Uniform1f(gl().GetUniformLocation(program, "u_size"), float(size_));
    gl().Uniform1f(gl().GetUniformLocation(program, "u_staticScale"), staticScale_);
    gl().Uniform1i(gl().GetUniformLocation(program, "u_staticDirection"), 1);
}

void DynamicDirections::bindTarget() const {
    gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
    gl().Viewport(0, 0, size_, size_);
    gl().Disable(GL_BLEND);
    gl().BindVertexArray(vertices_);
    gl().ActiveTexture(GL_TEXTURE1);
    gl().BindTexture(GL_TEXTURE_2D, static_);
    gl().ActiveTexture(GL_TEXTURE0);
    gl().BindTexture(GL_TEXTURE_2D, staticLight_);
}

void DynamicDirections::prepare() const {
    bindTarget();
    gl().UseProgram(program_);
}

void DynamicDirections::draw(const ReceiverBatch& batch, const std::array<Vec3, 3>& colors) const {
    if (batch.additive && !adds_) return;
    gl().Uniform1f(staticScaleLocation_, batch.additive ? 0 : staticScale_);
    gl().Uniform3fv(colorsLocation_, 3, &colors[0].x);
    gl().DrawArrays(GL_POINTS, GLint(batch.first), GLsizei(batch.count));
}

}  // namespace bake
