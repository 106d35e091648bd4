// A scene made ready for light transport: what blocks light, what gives it, and where it is received.
#pragma once

#include "bake/lightmap/emitter_tree.h"
#include "bake/lightmap/layers.h"
#include "bake/lightmap/sky.h"
#include "bake/scene/punctual.h"
#include "bake/trace/obstacles.h"

namespace bake {

struct ShadingPoint {
    Vec3 origin;       ///< Where rays start.
    Vec3 normal;       ///< Zero for a probe, which takes light from all sides.
    float weight = 1;  ///< Its share of its patch.
};

/// The points whose mean light a texel or a surfel holds.
using Patch = std::span<const ShadingPoint>;

struct LayerLight {
    PunctualLight light;
    uint32_t layer;
    bool realtime;
};

struct LayerEmitters {
    EmitterTree tree;
    uint32_t layer;
};

/// What every ray asks of the material that it meets.
struct SurfaceTraits {
    bool doubleSided, emissive, translucent;
};

/// Any thread may use it. The scene and the layers must outlive it.
class Lighting {
public:
    Lighting(const Scene& source, const LightLayers& assigned, const Environment* environment);

    const Scene& scene;
    const LightLayers& layers;
    const Obstacles obstacles;
    const Tracer &solid = obstacles.solid, &translucent = obstacles.translucent;
    const Sky sky;
    std::vector<LayerLight> lights;
    std::vector<LayerEmitters> emitters;
    std::vector<SurfaceTraits> traits;  ///< For each surface.

    /// On a smooth-shaded surface, rays start from the curved surface that the normals describe (Hanika 2021), so
    /// that the triangles do not shade each other along the terminator.
    ShadingPoint shadingPoint(const SurfacePoint& point, const Foothold& foothold, bool back = false) const;

    /// Radiance, times coverage.
    Vec3 emittedAt(const SurfacePoint& point) const;
    /// The density, over area, with which its layer's tree picks a point for this receiver.
    float emitterDensity(const SurfacePoint& point, const ShadingPoint& receiver) const;

    /// The share of light that gets along a ray which no solid surface blocks.
    Vec3 throughGlass(const Ray& ray) const {
        return translucent.empty() ? Vec3{1, 1, 1} : translucent.transmittance(ray);
    }

private:
    struct Place {
        uint32_t tree = UINT32_MAX, emitter = 0;
    };
    std::vector<std::vector<Place>> places_;  ///< For each triangle of each emissive surface.
};

}  // namespace bake
