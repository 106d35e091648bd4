#include "bake/runtime/gl.h"

#include <atomic>

#include "bake/runtime/internal/gl_objects.h"

namespace bake {
namespace {

std::atomic<uint32_t> lostContexts = 0;

}  // namespace

void glContextLost() { ++lostContexts; }

GlObject::GlObject(Kind kind) : kind_(kind), lostBefore_(lostContexts) {
    switch (kind) {
        case Kind::Texture: gl().GenTextures(1, &name_); break;
        case Kind::Buffer: gl().GenBuffers(1, &name_); break;
        case Kind::Framebuffer: gl().GenFramebuffers(1, &name_); break;
        case Kind::VertexArray: gl().GenVertexArrays(1, &name_); break;
        case Kind::Program: name_ = gl().CreateProgram(); break;
    }
}

GlObject::~GlObject() {
    if (*this == 0) return;
    switch (kind_) {
        case Kind::Texture: gl().DeleteTextures(1, &name_); break;
        case Kind::Buffer: gl().DeleteBuffers(1, &name_); break;
        case Kind::Framebuffer: gl().DeleteFramebuffers(1, &name_); break;
        case Kind::VertexArray: gl().DeleteVertexArrays(1, &name_); break;
        case Kind::Program: gl().DeleteProgram(name_); break;
    }
}

GlObject::operator unsigned() const { return lostBefore_ == lostContexts ? name_ : 0; }

bool hasGlExtension(std::string_view name) {
    const GLint count = glInteger(GL_NUM_EXTENSIONS);
    for (GLint i = 0; i < count; ++i) {
        const auto* extension = reinterpret_cast<const char*>(gl().GetStringi(GL_EXTENSIONS, GLuint(i)));
        if (extension != nullptr && name == extension) return true;
    }
    return false;
}

bool canSample(PixelFormat format) {
    if (format == PixelFormat::Rgba32f) return hasGlExtension("GL_OES_texture_float_linear");
    if (format == PixelFormat::AstcHdr) return hasGlExtension("GL_KHR_texture_compression_astc_hdr");
    // A baked folder's one LDR texture is the 3D table.
    if (format == PixelFormat::Astc)
        return canSample(PixelFormat::AstcHdr) || hasGlExtension("GL_KHR_texture_compression_astc_sliced_3d");
    return true;
}

GlObject makeTexture(unsigned target, bool mips) {
    GlObject texture(GlObject::Kind::Texture);
    gl().BindTexture(target, texture);
    gl().TexParameteri(target, GL_TEXTURE_MIN_FILTER, GLint(mips ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR));
    for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R})
        gl().TexParameteri(target, axis, GL_CLAMP_TO_EDGE);
    return texture;
}

GlObject uploadTexture(const Texture& texture) {
    if (!canSample(texture.format))
        throwError("this device cannot sample ", infoOf(texture.format).name, "; bake with another --format");
    const GLenum target = targetOf(texture.shape);
    const std::string complaint = sizeComplaint(texture.shape, target);
    if (!complaint.empty()) throwError(complaint);
    return uploadAs(target, texture);
}

GlObject makeBuffer(unsigned target, ByteSpan bytes) {
    GlObject buffer(GlObject::Kind::Buffer);
    gl().BindBuffer(target, buffer);
    gl().BufferData(target, GLsizeiptr(bytes.size()), bytes.data(), GL_STATIC_DRAW);
    return buffer;
}

GlObject linkProgram(const std::string& first, const std::string& fragment) {
    std::string complaint;
    GlObject program = tryToLink(first, fragment, complaint);
    if (program == 0) throwError(complaint);
    return program;
}

}  // namespace bake
