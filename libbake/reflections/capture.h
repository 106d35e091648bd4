// What a finished bake looks like from one place, layer by layer.
#pragma once

#include <map>
#include <optional>

#include "bake/format/reflections.h"
#include "bake/light/lights.h"
#include "bake/reflections/finished_light.h"

namespace bake {

/// Any thread may use it. The job, the obstacles and the lightmaps must outlive it.
class Capture {
public:
    Capture(const LightmapJob& job, const Obstacles& obstacles, const Lightmaps& lightmaps);

    /// An octahedral map of the radiance for each layer that is seen. Punctual lights are not, nor is the sky's sun.
    std::map<uint32_t, Image> mapsFrom(Vec3 centre, int side) const;

    /// The light that punctual lights of one layer give straight to a place, if it is of the kind that is baked.
    AmbientCube directLight(Vec3 centre, uint32_t layer) const;

private:
    /// `depth` counts the surfaces that have sent the ray on.
    void addSeen(Ray ray, Vec3 weight, int depth, LayeredLight& sum) const;
    void addGlow(const Hit& hit, Vec3 weight, LayeredLight& sum) const;
    void addSheerGlow(Ray ray, float reach, Vec3 weight, LayeredLight& sum) const;
    void addReflected(const Ray& ray, const Hit& hit, Vec3 weight, int depth, LayeredLight& sum) const;
    void addIrradiance(const SurfacePoint& point, const ShadingPoint& at, Vec3 weight, int depth,
                       LayeredLight& sum) const;
    /// Illuminance / pi on a surface that faces the lamp, and the direction to it.
    LightSample shadowed(const Lamp& lamp, const ShadingPoint& at) const;

    const Scene& scene_;
    const LightLayers& layers_;
    const Obstacles& obstacles_;
    Lights lights_;
    FinishedLight finished_;
    Image fgd_;
    std::optional<Tracer> drawn_;  ///< Only if something glows that light passes through.
};

/// Adds light from the unit vector `toLight`, which gives `value` to a surface that faces it.
void addToCube(AmbientCube& cube, Vec3 toLight, Vec3 value);

}  // namespace bake
