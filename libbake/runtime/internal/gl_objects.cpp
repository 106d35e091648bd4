#include "bake/runtime/internal/gl_objects.h"

#include <array>

#include "bake/runtime/internal/gl_state.h"

namespace bake {
namespace {

using DriverLog = std::array<char, 2048>;

bool attachShader(GLuint program, GLenum stage, const std::string& source, std::string& complaint) {
    const GLuint shader = gl().CreateShader(stage);
    const char* text = source.c_str();
    gl().ShaderSource(shader, 1, &text, nullptr);
    gl().CompileShader(shader);
    GLint compiled = 0;
    DriverLog log{};
    gl().GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    gl().GetShaderInfoLog(shader, log.size(), nullptr, log.data());
    gl().AttachShader(program, shader);
    gl().DeleteShader(shader);
    if (compiled == 0) complaint = concat("a shader does not compile: ", log.data());
    return compiled != 0;
}

void uploadSlices(GLenum target, const Texture& texture, size_t level) {
    const PixelFormatInfo& info = infoOf(texture.format);
    const TextureShape& shape = texture.shape;
    const Bytes& bytes = texture.levels[level];
    if (info.blockSide > 1) {
        gl().CompressedTexImage3D(target, GLint(level), info.glInternal, shape.widthAt(level), shape.heightAt(level),
                                  shape.imagesAt(level), 0, GLsizei(bytes.size()), bytes.data());
    } else {
        gl().TexImage3D(target, GLint(level), GLint(info.glInternal), shape.widthAt(level), shape.heightAt(level),
                        shape.imagesAt(level), 0, info.glFormat, info.glType, bytes.data());
    }
}

void uploadFaces(const Texture& texture, size_t level) {
    const PixelFormatInfo& info = infoOf(texture.format);
    const TextureShape& shape = texture.shape;
    const size_t size = texture.imageBytes(level);
    for (int face = 0; face < shape.faces; ++face) {
        const GLenum target = shape.faces == 6 ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : GL_TEXTURE_2D;
        const uint8_t* bytes = &texture.levels[level][face * size];
        if (info.blockSide > 1) {
            gl().CompressedTexImage2D(target, GLint(level), info.glInternal, shape.widthAt(level),
                                      shape.heightAt(level), 0, GLsizei(size), bytes);
        } else {
            gl().TexImage2D(target, GLint(level), GLint(info.glInternal), shape.widthAt(level), shape.heightAt(level),
                            0, info.glFormat, info.glType, bytes);
        }
    }
}

}  // namespace

bool rendersHalfFloats() {
    return hasGlExtension("GL_EXT_color_buffer_half_float") || hasGlExtension("GL_EXT_color_buffer_float");
}

GLenum targetOf(const TextureShape& shape) {
    if (shape.faces == 6) return GL_TEXTURE_CUBE_MAP;
    return shape.depth > 0 ? GL_TEXTURE_3D : GL_TEXTURE_2D;
}

std::string sizeComplaint(const TextureShape& shape, GLenum target) {
    int side = std::max(shape.width, shape.height);
    GLenum limit = GL_MAX_TEXTURE_SIZE;
    if (target == GL_TEXTURE_CUBE_MAP) limit = GL_MAX_CUBE_MAP_TEXTURE_SIZE;
    if (target == GL_TEXTURE_3D) {
        limit = GL_MAX_3D_TEXTURE_SIZE;
        side = std::max(side, shape.depth);
    }
    const GLint most = glInteger(limit);
    if (side <= most) return {};
    return concat("a texture of ", side, " texels a side is past this device's ", most,
                  "; bake it smaller, or in smaller pages");
}

GlObject uploadAs(GLenum target, const Texture& texture) {
    const PlainUnpacking unpacking;
    GlObject object = makeTexture(target, texture.levels.size() > 1);
    gl().TexParameteri(target, GL_TEXTURE_MAX_LEVEL, GLint(texture.levels.size()) - 1);
    for (size_t level = 0; level < texture.levels.size(); ++level) {
        if (texture.shape.depth > 0) {
            uploadSlices(target, texture, level);
        } else {
            uploadFaces(texture, level);
        }
    }
    return object;
}

void attachColor(GLuint texture, GLint level, GLenum index) {
    gl().FramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + index, GL_TEXTURE_2D, texture, level);
}

bool framebufferIsComplete() { return gl().CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE; }

GlObject tryToLink(const std::string& first, const std::string& fragment, std::string& complaint) {
    GlObject program(GlObject::Kind::Program);
    if (!attachShader(program, fragment.empty() ? GL_COMPUTE_SHADER : GL_VERTEX_SHADER, first, complaint)) return {};
    if (!fragment.empty() && !attachShader(program, GL_FRAGMENT_SHADER, fragment, complaint)) return {};
    gl().LinkProgram(program);
    GLint linked = 0;
    DriverLog log{};
    gl().GetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked != 0) return program;
    gl().GetProgramInfoLog(program, log.size(), nullptr, log.data());
    complaint = concat("a shader program does not link: ", log.data());
    return {};
}

}  // namespace bake
