// Geometry and material at a point of a scene's surface.
#pragma once

#include "bake/scene/scene.h"

namespace bake {

struct SurfacePoint {
    uint32_t surface = 0, triangle = 0;
    Vec2 barycentrics;  ///< The weights of the triangle's second and third corners.
};

template <class Value>
Value interpolate(const Value& first, const Value& second, const Value& third, Vec2 barycentrics) {
    return first * (1 - barycentrics.x - barycentrics.y) + second * barycentrics.x + third * barycentrics.y;
}

template <class Value>
Value interpolate(const std::vector<Value>& atVertices, const Triangle& triangle, Vec2 barycentrics) {
    return interpolate(atVertices[triangle[0]], atVertices[triangle[1]], atVertices[triangle[2]], barycentrics);
}

/// Along the triangle's front, and as long as twice its area.
inline Vec3 areaNormal(const Surface& surface, uint32_t triangle) {
    const auto& [a, b, c] = surface.triangles[triangle];
    return cross(surface.positions[b] - surface.positions[a], surface.positions[c] - surface.positions[a]);
}

double areaOf(const Surface& surface);

Vec3 positionAt(const Scene& scene, const SurfacePoint& point);
/// The interpolated unit normal, or the triangle's own on a flat-shaded surface. Normal maps are not applied.
Vec3 normalAt(const Scene& scene, const SurfacePoint& point);

enum class Encoding { Linear, Srgb };

/// A bilinear or a nearest lookup, decoded to linear values. With no image it is 1 in every channel.
Vec4 textureAt(const Scene& scene, const TextureUse& use, Encoding encoding, const SurfacePoint& point);

/// Factor times texture times vertex colour. Alpha is the coverage: 1 if opaque, and 0 or 1 under a mask.
Vec4 baseColorAt(const Scene& scene, const SurfacePoint& point);
/// The alpha of that, in less time.
float coverageAt(const Scene& scene, const SurfacePoint& point);
Vec3 emissionAt(const Scene& scene, const SurfacePoint& point);

/// The share of the dielectric's light that it transmits. A metal transmits none.
float transmissionAt(const Scene& scene, const SurfacePoint& point);

/// What the volume behind a surface lets through, over the thickness that its material states.
Vec3 volumeTransmittance(const Scene& scene, const Surface& surface, float shareOfThickness = 1);

/// How a surface divides the light that meets it, when it is taken as Lambertian.
struct DiffuseResponse {
    Vec3 reflected;
    Vec3 passed;  ///< Straight through, unbent: what alpha leaves uncovered, plus transmission tinted by the colour
    ///< and by half of the volume: light crosses one face on its way in, and another on its way out.
};
DiffuseResponse diffuseResponseAt(const Scene& scene, const SurfacePoint& point);
/// Its `passed`, in less time.
Vec3 passedAt(const Scene& scene, const SurfacePoint& point);

}  // namespace bake
