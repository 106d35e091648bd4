// A context of Mesa's for one test, which the runtime reaches through a loader, and the pictures in it.
#pragma once

#include <GLES3/gl3.h>

#include <functional>

#include "bake/runtime/device_runtime.h"

namespace bake::test {

class Mesa {
public:
    /// The runtime is not shown the extensions whose names contain `hidden`.
    explicit Mesa(std::string hidden = {});
    ~Mesa();
    Mesa(const Mesa&) = delete;
    Mesa& operator=(const Mesa&) = delete;

    /// Destroys the context, and makes a new one current. It does not tell the runtime.
    void replaceContext();

private:
    void* context_ = nullptr;
};

/// A GLSL vec4 for each pixel `ivec2 p`, in reading order. It can use `source`, and brdf, direction and texel.glsl.
std::vector<Vec4> evaluate(const std::string& expression, int width, int height, GLenum target = GL_TEXTURE_2D,
                           GLuint source = 0);

/// As a shader gets them.
std::vector<Vec4> texelsOf(GLuint texture, int width, int height, int mip = 0);

/// With every page. It fails the test on a fault.
DeviceRuntime runtimeOf(const DeviceExport& exported, LightTarget target = LightTarget::Auto);
void setLights(DeviceRuntime& runtime, std::span<const Vec3> colors);

/// The largest error of any channel of `texels` times `scale`, over the brightest that is wanted in that texel. Where
/// black is wanted, anything else is an infinite error.
float worstError(const std::vector<Vec4>& texels, float scale, int width, const std::function<Vec3(int, int)>& wanted);

/// The same for a page of madeExport(), and for all mips of its reflections.
float errorOfMadePage(const DeviceRuntime& runtime, size_t page);
float errorOfMadeReflections(const DeviceRuntime& runtime);

/// Half floats are cut to 11 bits, and Mesa filters a pool of bytes to 8: 0.1% and, over an octave, 0.3%.
constexpr float kHalfFloatError = 0.005f;

}  // namespace bake::test
