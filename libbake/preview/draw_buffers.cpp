#include "bake/preview/draw_buffers.h"

#include <GLES3/gl3.h>

namespace bake {
namespace {

const void* bufferOffset(size_t bytes) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): GLES takes an offset as a pointer
    return reinterpret_cast<const void*>(bytes);
}

}  // namespace

GlObject uploadImage(const Rgba8Image& given, const DrawImage& use) {
    const Rgba8Image white(1, 1, {255, 255, 255, 255}), &image = given.pixels.empty() ? white : given;
    const auto mode = [](Wrap wrap) {
        return wrap == Wrap::Clamp ? GL_CLAMP_TO_EDGE : wrap == Wrap::Mirror ? GL_MIRRORED_REPEAT : GL_REPEAT;
    };
    GlObject texture = makeTexture(GL_TEXTURE_2D, use.mips);
    glTexImage2D(GL_TEXTURE_2D, 0, use.srgb ? GL_SRGB8_ALPHA8 : GL_RGBA8, image.width, image.height, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, image.pixels.data());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, mode(use.wrapU));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, mode(use.wrapV));
    if (use.nearest) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, use.mips ? GL_NEAREST_MIPMAP_LINEAR : GL_NEAREST);
    }
    if (use.mips) glGenerateMipmap(GL_TEXTURE_2D);
    return texture;
}

void describeVertices() {
    size_t offset = 0;
    GLuint location = 0;
    for (const GLint count : {3, 3, 4, 4, 4, 4, 4}) {
        const bool shorts = offset >= offsetof(Vertex, color);
        glEnableVertexAttribArray(location);
        glVertexAttribPointer(location++, count, shorts ? GL_UNSIGNED_SHORT : GL_FLOAT, shorts, sizeof(Vertex),
                              bufferOffset(offset));
        offset += size_t(count) * (shorts ? 2 : 4);
    }
}

void drawTriangles(const Draw& draw) {
    glDrawElements(GL_TRIANGLES, GLsizei(draw.count), GL_UNSIGNED_INT, bufferOffset(sizeof(uint32_t) * draw.first));
}

}  // namespace bake
