#include "bake/preview/headless_gl.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>

#include "bake/image/srgb.h"

namespace bake {

void requireHeadlessGl() {
    if (eglGetCurrentContext() != EGL_NO_CONTEXT) return;
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    const bool started = eglInitialize(display, nullptr, nullptr) != 0 && eglBindAPI(EGL_OPENGL_ES_API) != 0;
    EGLContext context =
        started ? eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version) : EGL_NO_CONTEXT;
    if (context == EGL_NO_CONTEXT || eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == 0) {
        throw Error("OpenGL ES 3.0 does not start without a display; install Mesa (libegl-mesa0 and libgl1-mesa-dri)");
    }
}

RenderTarget::RenderTarget(int width, int height)
    : width_(width), height_(height), framebuffer_(GlObject::Kind::Framebuffer) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    const auto attach = [&](GLenum place, GLenum format) {
        GlObject texture = makeTexture(GL_TEXTURE_2D);
        glTexStorage2D(GL_TEXTURE_2D, 1, format, width, height);
        glFramebufferTexture2D(GL_FRAMEBUFFER, place, GL_TEXTURE_2D, texture, 0);
        return texture;
    };
    color_ = attach(GL_COLOR_ATTACHMENT0, GL_RGBA16F);
    depth_ = attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        throw Error("the GLES driver cannot draw ", width, " x ", height, " half floats; try a smaller --size");
    }
}

void RenderTarget::bind() const {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    glViewport(0, 0, width_, height_);
}

Image RenderTarget::read() const {
    Image image = readTexture(color_, GL_TEXTURE_2D, 0, width_, height_);
    for (int y = 0; y < height_ / 2; ++y)
        std::swap_ranges(&image.at(0, y), &image.at(0, y) + width_, &image.at(0, height_ - 1 - y));
    return image;
}

Image readTexture(unsigned texture, unsigned target, int level, int width, int height) {
    const GlObject framebuffer(GlObject::Kind::Framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, target, texture, level);
    GLint encoding = 0;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                          GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, &encoding);
    Rgba8Image bytes(encoding == GL_SRGB ? width : 0, height);
    Grid<Vec4> floats(encoding == GL_SRGB ? 0 : width, height);
    glReadPixels(0, 0, width, height, GL_RGBA, encoding == GL_SRGB ? GL_UNSIGNED_BYTE : GL_FLOAT,
                 encoding == GL_SRGB ? static_cast<void*>(bytes.pixels.data()) : floats.pixels.data());
    if (const GLenum fault = glGetError(); fault != GL_NO_ERROR) throw Error("the GLES driver reports error ", fault);
    if (encoding != GL_SRGB) return mapPixels(floats, [](Vec4 pixel) { return pixel.xyz(); });
    return mapPixels(bytes, [](Rgba8 pixel) {
        return Vec3{srgbTable()[pixel[0]], srgbTable()[pixel[1]], srgbTable()[pixel[2]]};
    });
}

}  // namespace bake
