// The path tracer that judges the bakes and the shaders. It shares their rays and their lamps' shapes, but no
// transport.
#pragma once

#include "bake/preview/reference_brdf.h"
#include "bake/preview/reference_lights.h"

namespace bake {

/// Unbiased, and the same for every thread count. Back faces of single-sided materials block light, and neither reflect
/// nor emit any. The set must outlive it.
///
/// The views "diffuse" and "lightmap" take every surface as a lightmap does: Lambertian, with its base colour. In a
/// folder with reflections, light has first bounced by each material's BRDF, as far as glossOf() says. The other views
/// use the shaders' BRDF throughout.
class ReferenceTracer {
public:
    ReferenceTracer(const StageSet& set, const Shot& shot);

    /// In nits. As a rasteriser does, the camera sees through back faces, and does not see punctual lights.
    /// Pictures with different seeds have independent noise.
    Image render(int samples, Journal& journal, uint64_t seed = 0) const;

    /// What a camera sees along one ray of unit direction.
    Vec3 radiance(const Ray& ray, int samples) const;

    /// Irradiance / pi at a point just off a surface, or in free space: what a texel or a probe should hold.
    Vec3 irradiance(Vec3 position, Vec3 normal, int samples) const;

private:
    /// A place on a path where light is gathered.
    struct Bounce {
        Vec3 origin;
        ReferenceBrdf brdf;
        uint32_t surface = kNobody;
    };
    /// Where a ray ends, and what multiplies the light from there. With no hit it ends in the sky.
    struct Landing {
        Hit hit;
        Vec3 weight{1, 1, 1};
    };
    /// A camera sees all that is drawn, and through back faces.
    enum class Traveller { Light, Camera };

    Landing follow(Ray ray, Traveller traveller, Random& random) const;
    Bounce bounceAt(const Hit& hit, Vec3 view, bool lambertian, bool bumpy) const;
    bool isInLiveShadow(const Ray& ray) const;
    bool bouncesAsChalk(const Hit& hit, Random& random) const;
    Vec3 sampledLight(const Bounce& bounce, bool bounced, Random& random) const;
    Vec3 reflectedLight(Bounce bounce, Vec2 u, Random& random) const;
    Vec3 seenAlong(const Ray& ray, Vec2 u, Random& random) const;

    const Scene& scene_;
    Shot shot_;
    bool diffuseView_;
    bool showsBumps_;                     ///< The diffuse view of a directional bake has its normal maps.
    std::optional<LobeAlbedos> albedos_;  ///< None if no surface needs them.
    Obstacles obstacles_;
    Tracer drawn_;
    bool hasLiveShadows_ = false;
    ReferenceLights lights_;
};

}  // namespace bake
