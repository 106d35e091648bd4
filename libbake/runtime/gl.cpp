#include "bake/runtime/gl.h"

#include <GLES3/gl31.h>

#include <array>

namespace bake {
namespace {

void attach(GLuint program, GLenum stage, const std::string& source) {
    const GLuint shader = glCreateShader(stage);
    const char* text = source.c_str();
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    GLint compiled = 0;
    std::array<char, 2048> log{};
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    glAttachShader(program, shader);
    glDeleteShader(shader);
    if (compiled == 0) throwError("a shader does not compile: ", log.data());
}

void uploadLevel(const Texture& texture, GLint level) {
    const PixelFormatInfo& info = infoOf(texture.format);
    const TextureShape& shape = texture.shape;
    const auto index = size_t(level);
    const Bytes& bytes = texture.levels[index];
    const GLsizei width = shape.widthAt(index), height = shape.heightAt(index);
    const bool blocks = info.blockSide > 1;
    if (shape.depth > 0) {
        return blocks ? glCompressedTexImage3D(GL_TEXTURE_3D, level, info.glInternal, width, height,
                                               shape.imagesAt(index), 0, GLsizei(bytes.size()), bytes.data())
                      : glTexImage3D(GL_TEXTURE_3D, level, GLint(info.glInternal), width, height, shape.imagesAt(index),
                                     0, info.glFormat, info.glType, bytes.data());
    }
    for (int face = 0; face < shape.faces; ++face) {
        const GLenum target = shape.faces == 6 ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : GL_TEXTURE_2D;
        const size_t size = texture.imageBytes(index);
        blocks ? glCompressedTexImage2D(target, level, info.glInternal, width, height, 0, GLsizei(size),
                                        &bytes[face * size])
               : glTexImage2D(target, level, GLint(info.glInternal), width, height, 0, info.glFormat, info.glType,
                              &bytes[face * size]);
    }
}

}  // namespace

GlObject::GlObject(Kind kind) : kind_(kind) {
    switch (kind) {
        case Kind::Texture: glGenTextures(1, &name_); break;
        case Kind::Buffer: glGenBuffers(1, &name_); break;
        case Kind::Framebuffer: glGenFramebuffers(1, &name_); break;
        case Kind::VertexArray: glGenVertexArrays(1, &name_); break;
        case Kind::Program: name_ = glCreateProgram(); break;
    }
}

GlObject::~GlObject() {
    if (name_ == 0) return;
    switch (kind_) {
        case Kind::Texture: glDeleteTextures(1, &name_); break;
        case Kind::Buffer: glDeleteBuffers(1, &name_); break;
        case Kind::Framebuffer: glDeleteFramebuffers(1, &name_); break;
        case Kind::VertexArray: glDeleteVertexArrays(1, &name_); break;
        case Kind::Program: glDeleteProgram(name_); break;
    }
}

bool hasGlExtension(std::string_view name) {
    GLint count = 0;
    glGetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (GLint i = 0; i < count; ++i) {
        if (name == reinterpret_cast<const char*>(glGetStringi(GL_EXTENSIONS, GLuint(i)))) return true;
    }
    return false;
}

bool canSample(PixelFormat format) {
    if (format == PixelFormat::Rgba32f) return hasGlExtension("GL_OES_texture_float_linear");
    if (format == PixelFormat::AstcHdr) return hasGlExtension("GL_KHR_texture_compression_astc_hdr");
    // The one LDR texture is the 3D table.
    if (format == PixelFormat::Astc)
        return canSample(PixelFormat::AstcHdr) || hasGlExtension("GL_KHR_texture_compression_astc_sliced_3d");
    return true;
}

GlObject makeTexture(unsigned target, bool mips) {
    GlObject texture(GlObject::Kind::Texture);
    glBindTexture(target, texture);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, mips ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
    for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R})
        glTexParameteri(target, axis, GL_CLAMP_TO_EDGE);
    return texture;
}

GlObject uploadTexture(const Texture& texture) {
    if (!canSample(texture.format))
        throwError("this device cannot sample ", infoOf(texture.format).name, "; bake with another --format");
    const GLenum target = texture.shape.faces == 6  ? GL_TEXTURE_CUBE_MAP
                          : texture.shape.depth > 0 ? GL_TEXTURE_3D
                                                    : GL_TEXTURE_2D;
    const auto levels = GLint(texture.levels.size());
    GlObject object = makeTexture(target, levels > 1);
    glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, levels - 1);
    GLint alignment = 0;
    glGetIntegerv(GL_UNPACK_ALIGNMENT, &alignment);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (GLint level = 0; level < levels; ++level) uploadLevel(texture, level);
    glPixelStorei(GL_UNPACK_ALIGNMENT, alignment);
    return object;
}

GlObject makeBuffer(unsigned target, ByteSpan bytes) {
    GlObject buffer(GlObject::Kind::Buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, GLsizeiptr(bytes.size()), bytes.data(), GL_STATIC_DRAW);
    return buffer;
}

GlObject linkProgram(const std::string& first, const std::string& fragment) {
    GlObject program(GlObject::Kind::Program);
    attach(program, fragment.empty() ? GL_COMPUTE_SHADER : GL_VERTEX_SHADER, first);
    if (!fragment.empty()) attach(program, GL_FRAGMENT_SHADER, fragment);
    glLinkProgram(program);
    GLint linked = 0;
    std::array<char, 2048> log{};
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, log.size(), nullptr, log.data());
    if (linked == 0) throwError("a shader program does not link: ", log.data());
    return program;
}

}  // namespace bake
