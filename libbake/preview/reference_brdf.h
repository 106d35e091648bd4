// The shaders' BRDF as the reference path tracer needs it: to evaluate, and to draw directions from.
#pragma once

#include "bake/core/sampling.h"
#include "bake/image/image.h"

namespace bake {

/// A material at one point, with its textures applied.
struct ReferenceMaterial {
    Vec3 baseColor{1, 1, 1};
    float coverage = 1;       ///< Alpha. It scales every lobe.
    Vec3 reflected{1, 1, 1};  ///< The Lambertian albedo, with coverage and transmission already taken off.
    float metallic = 0, roughness = 1;
    Vec3 sheenColor;
    float sheenRoughness = 0;
    Vec3 dielectricF0 = Vec3::all(0.04f);
    float specular = 1;  ///< Multiplies a dielectric's GGX lobe.
};

/// What the lobes reflect of an even light.
class LobeAlbedos {
public:
    LobeAlbedos();

    /// GGX reflects F0 * x + y, and sheen z.
    Vec3 at(float viewCosine, float roughness) const;

private:
    Image table_;
};

/// For one view of one point: Lambert, under GGX, under Charlie sheen. Directions are unit vectors in world space that
/// point away from the surface.
class ReferenceBrdf {
public:
    /// Lambert alone.
    ReferenceBrdf(Vec3 normal, Vec3 albedo);
    /// All three lobes. A view from below the normal's horizon is lifted to just above it.
    ReferenceBrdf(Vec3 normal, Vec3 view, const ReferenceMaterial& material, const LobeAlbedos& albedos);

    struct Response {
        Vec3 value;         ///< The BRDF times the cosine.
        float density = 0;  ///< Of draw(), over solid angle.
    };
    /// Both are zero below the horizon.
    Response respond(Vec3 direction) const;

    /// From a uniform `u`. A direction may come out below the horizon, where it carries no light.
    Vec3 draw(Vec2 u) const;

    Vec3 normal() const { return frame_.z; }

private:
    Vec3 sheenTimesCosine(Vec3 light, Vec3 half) const;

    Frame frame_;
    Vec3 diffuse_;
    Vec3 view_{0, 0, 1};  ///< In `frame_`.
    Vec3 f0_, specularGain_, sheen_;
    float alpha_ = 1, sheenPower_ = 1;
    float specularChance_ = 0;  ///< That draw() takes the GGX lobe and not the cosine; 0 for Lambert alone.
};

}  // namespace bake
