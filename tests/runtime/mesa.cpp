#include "runtime/mesa.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <catch2/catch.hpp>

#include "bake/runtime/shader_pack.h"
#include "runtime/fixtures/made_export.h"

namespace bake::test {
namespace {

std::string hiddenExtensions;

EGLDisplay display() { return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr); }

const GLubyte* shownExtension(GLenum name, GLuint index) {
    const GLubyte* extension = glGetStringi(name, index);
    const std::string_view text = reinterpret_cast<const char*>(extension);
    const bool hidden = !hiddenExtensions.empty() && text.find(hiddenExtensions) != std::string_view::npos;
    return hidden ? reinterpret_cast<const GLubyte*>("GL_hidden") : extension;
}

GlFunction loadFunction(const char* name) {
    if (std::string_view(name) == "glGetStringi") return reinterpret_cast<GlFunction>(shownExtension);
    return eglGetProcAddress(name);
}

const char* samplerOf(GLenum target) {
    if (target == GL_TEXTURE_2D_ARRAY) return "sampler2DArray";
    if (target == GL_TEXTURE_3D) return "sampler3D";
    return target == GL_TEXTURE_CUBE_MAP ? "samplerCube" : "sampler2D";
}

}  // namespace

Mesa::Mesa(std::string hidden) {
    hiddenExtensions = std::move(hidden);
    REQUIRE(eglInitialize(display(), nullptr, nullptr));
    replaceContext();
    REQUIRE(useGlLoader(loadFunction));
}

Mesa::~Mesa() {
    eglMakeCurrent(display(), EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display(), context_);
}

void Mesa::replaceContext() {
    if (context_ != nullptr) eglDestroyContext(display(), context_);
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    context_ = eglCreateContext(display(), EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    REQUIRE(eglMakeCurrent(display(), EGL_NO_SURFACE, EGL_NO_SURFACE, context_));
    // The tests hold the runtime to the least version, which MESA_GLES_VERSION_OVERRIDE=3.0 gives.
    REQUIRE_THAT(reinterpret_cast<const char*>(glGetString(GL_VERSION)), Catch::StartsWith("OpenGL ES 3.0"));
}

std::vector<Vec4> evaluate(const std::string& expression, int width, int height, GLenum target, GLuint source) {
    const std::string fragment =
        concat("#version 300 es\nprecision highp float;\n", shaderFile("brdf.glsl"), shaderFile("direction.glsl"),
               shaderFile("texel.glsl"), "uniform highp ", samplerOf(target), " source;\nout vec4 result;\n",
               "void main() { ivec2 p = ivec2(gl_FragCoord.xy); result = ", expression, "; }");
    const GlObject program = linkProgram(shaderSource("programs/fullscreen.vert"), fragment);
    glActiveTexture(GL_TEXTURE0);
    const GlObject picture = makeTexture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA32F, width, height);
    const GlObject framebuffer(GlObject::Kind::Framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, picture, 0);
    glBindTexture(target, source);
    glViewport(0, 0, width, height);
    glUseProgram(program);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glUseProgram(0);
    std::vector<Vec4> pixels(size_t(width) * size_t(height));
    glReadPixels(0, 0, width, height, GL_RGBA, GL_FLOAT, pixels.data());
    REQUIRE(glGetError() == GL_NO_ERROR);
    return pixels;
}

std::vector<Vec4> texelsOf(GLuint texture, int width, int height, int mip) {
    return evaluate(concat("texelFetch(source, p, ", mip, ")"), width, height, GL_TEXTURE_2D, texture);
}

DeviceRuntime runtimeOf(const DeviceExport& exported, LightTarget target) {
    DeviceRuntime runtime;
    RuntimeFault fault = runtime.load(exported.lighting, target);
    for (size_t page = 0; fault == RuntimeFault::None && page < exported.pages.size(); ++page)
        fault = runtime.loadPage(page, exported.pages[page]);
    INFO(runtime.message());
    REQUIRE(fault == RuntimeFault::None);
    return runtime;
}

void setLights(DeviceRuntime& runtime, std::span<const Vec3> colors) {
    for (size_t light = 0; light < colors.size(); ++light)
        REQUIRE(runtime.setLight(light, colors[light]) == RuntimeFault::None);
}

float worstError(const std::vector<Vec4>& texels, float scale, int width, const std::function<Vec3(int, int)>& wanted) {
    float worst = 0;
    for (size_t index = 0; index < texels.size(); ++index) {
        const Vec3 got = texels[index].xyz() * scale;
        const Vec3 right = wanted(int(index) % width, int(index) / width);
        if (!isFinite(got)) return INFINITY;
        if (got != right) worst = std::max(worst, maxComponent(abs(got - right)) / maxComponent(abs(right)));
    }
    return worst;
}

float errorOfMadePage(const DeviceRuntime& runtime, size_t page) {
    const PageTextures textures = runtime.page(page);
    return worstError(texelsOf(textures.lightmap, kMadePageSize, kMadePageSize), textures.scale, kMadePageSize,
                      [&](int x, int y) { return madeLight(page, x, y, runtime.colors()); });
}

float errorOfMadeReflections(const DeviceRuntime& runtime) {
    std::array<ReflectionUniforms, 2> probes;
    glBindBuffer(GL_COPY_READ_BUFFER, runtime.shared().reflectionUniforms);
    const void* mapped = glMapBufferRange(GL_COPY_READ_BUFFER, 0, sizeof probes, GL_MAP_READ_BIT);
    REQUIRE(mapped != nullptr);
    std::memcpy(probes.data(), mapped, sizeof probes);
    glUnmapBuffer(GL_COPY_READ_BUFFER);

    float worst = 0;
    for (int mip = 0; mip < kReflectionMips; ++mip) {
        const int side = kReflectionTileSide >> mip;
        std::vector<Vec4> texels = texelsOf(runtime.shared().reflections, side, 2 * side, mip);
        for (size_t index = 0; index < texels.size(); ++index)
            texels[index] = texels[index] * probes[index / size_t(side) / size_t(side)].centre.w;
        const auto wanted = [&](int x, int y) { return madeReflection(mip, x, y, runtime.colors()); };
        worst = std::max(worst, worstError(texels, 1, side, wanted));
    }
    return worst;
}

}  // namespace bake::test
