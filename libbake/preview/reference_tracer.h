// The path tracer that judges the bakes and the shaders. It shares no light transport with them.
#pragma once

#include <memory>
#include <span>

#include "bake/scene/scene.h"

namespace bake {

/// What lights a scene. Each list multiplies authored strengths, and is 1 wherever it is too short.
struct ReferenceLighting {
    Image environment;           ///< An equirect in nits, constant over each pixel; empty for a black sky.
    std::vector<Vec3> lights;    ///< For each of Scene::lights.
    std::vector<Vec3> emission;  ///< For each of Scene::surfaces, since one material may be on two switches.
};

enum class ReferenceShading {
    /// GGX with multiple scattering over Lambert, under Charlie sheen, with normal maps.
    Full,
    /// What a lightmap assumes: every surface is Lambertian with its base colour, and has no normal map.
    Diffuse,
};

struct ReferenceSettings {
    ReferenceShading shading = ReferenceShading::Full;
    int samples = 64;  ///< Paths for each pixel or point.
    int bounces = -1;  ///< 0 is direct light alone; negative is no limit.
    uint64_t seed = 0;
};

/// A pinhole that looks along its -Z, with +Y up.
struct ReferenceCamera {
    Mat4 worldFromCamera;
    float verticalFov = 0.8f;  ///< In radians.
    int width = 960, height = 540;
};

/// A place where light is measured: on a surface, or in free space.
struct IrradiancePoint {
    Vec3 position, normal;
};

/// An unbiased path tracer. Back faces of single-sided materials block light, and neither reflect nor emit any.
/// Results are the same for every thread count. The scene must outlive it.
class ReferenceTracer {
public:
    ReferenceTracer(const Scene& scene, ReferenceLighting lighting);
    ~ReferenceTracer();
    ReferenceTracer(const ReferenceTracer&) = delete;
    ReferenceTracer& operator=(const ReferenceTracer&) = delete;

    /// Radiance in nits, averaged over each pixel. As a rasteriser does, the camera sees through the back faces of
    /// single-sided materials, and does not see punctual lights.
    Image render(const ReferenceCamera& camera, const ReferenceSettings& settings) const;

    /// Irradiance / pi at each point: what a lightmap's texel or a probe should hold.
    std::vector<Vec3> irradiance(std::span<const IrradiancePoint> points, const ReferenceSettings& settings) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace bake
