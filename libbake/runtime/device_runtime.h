// A device export on the GPU, under the game's switches. docs/runtime.md is its manual, and bake/runtime.h its C form.
#pragma once

#include "bake/runtime/device_schedule.h"
#include "bake/runtime/gl.h"

namespace bake {

/// What the pages are drawn into.
enum class LightTarget {
    Auto,          ///< Half floats if the device can render to them, and else Srgb8.
    HalfFloats,    ///< RGBA16F.
    PackedFloats,  ///< R11F_G11F_B10F: half the memory, and steps of 1.6% (3% in blue).
    Srgb8          ///< SRGB8_ALPHA8, for any ES 3.0. It bands if one spot is far brighter than the rest.
};

enum class RuntimeFault {
    None,
    BadArgument,
    NotLoaded,    ///< No load() has succeeded.
    NoGl,         ///< There are no functions of ES 3.0, or no such context is current.
    ContextLost,  ///< Call load() and loadPage() again.
    NoAstc,
    TooLarge,  ///< For this device's textures.
    NoTarget,  ///< The device cannot render to that LightTarget.
    OutOfMemory,
    Driver  ///< It refused a shader or a call.
};

/// GL_TEXTURE_2Ds. Each is 0 if the export has none, or the page is not loaded.
struct PageTextures {
    unsigned lightmap = 0;
    float scale = 0;         ///< Irradiance / pi is a texel of `lightmap` times this. Any update may change it.
    unsigned direction = 0;  ///< For bake_lean().
    unsigned shadowmask = 0;
};

/// What serves every page. Each is 0 if the export has none.
struct SharedTextures {
    unsigned environment = 0, sheen = 0;  ///< GL_TEXTURE_CUBE_MAPs.
    unsigned fgd = 0;
    unsigned specularOcclusion = 0;   ///< A GL_TEXTURE_3D.
    unsigned reflections = 0;         ///< For bake_fetchReflection(), ...
    unsigned reflectionUniforms = 0;  ///< ... and its GL_UNIFORM_BUFFER.
};

struct UpdateWork {
    size_t draws = 0, texels = 0;
    size_t waitingTexels = 0;  ///< What the budget left for later.
};

/// It throws no Error, and leaves the GL state as it was. All but setLight() and the getters need its context current.
class DeviceRuntime {
public:
    DeviceRuntime();
    ~DeviceRuntime();
    DeviceRuntime(DeviceRuntime&&) noexcept;
    DeviceRuntime& operator=(DeviceRuntime&&) noexcept;

    /// Uploads what parseDeviceLighting() gave, and drops every page. If the lights have the same names as before, they
    /// keep their colours: this is also how to recover after glContextLost(). After a fault, all is as it was.
    [[nodiscard]] RuntimeFault load(DeviceLighting lighting, LightTarget target = LightTarget::Auto);

    /// Uploads what parseDevicePage() gave, and draws all of it in the present colours. It keeps nothing of `page`.
    /// A page that was there is dropped first.
    [[nodiscard]] RuntimeFault loadPage(size_t index, const DevicePage& page);
    void dropPage(size_t index);

    /// Multiplies the authored colour of one of DeviceLighting::lights, from the next update. Each channel is from 0 to
    /// kMaxLightColor.
    RuntimeFault setLight(size_t light, Vec3 color);
    /// For lightObject() and LightVolume, with the probes of lighting().
    std::span<const Vec3> colors() const { return schedule_.colors(); }

    /// Call it once in each frame, before the scene's passes. It draws what DeviceSchedule::nextFrame() gives for
    /// `budget` texels, and allocates nothing. If no light has changed, it makes no GLES call.
    RuntimeFault update(size_t budget = kNoBudget);
    const UpdateWork& lastUpdate() const { return work_; }

    PageTextures page(size_t index) const;
    SharedTextures shared() const;
    /// What load() was given, less the texels and records that now lie on the GPU.
    const DeviceLighting& lighting() const { return lighting_; }
    /// Never Auto, once it is loaded.
    LightTarget target() const { return target_; }

    /// For people: the cause of the last fault, and what to do.
    const std::string& message() const { return message_; }

private:
    struct Gpu;

    RuntimeFault checkLoaded();

    DeviceLighting lighting_;
    LightTarget target_ = LightTarget::Auto;
    DeviceSchedule schedule_;
    std::unique_ptr<Gpu> gpu_;
    UpdateWork work_;
    std::string message_;
};

}  // namespace bake
