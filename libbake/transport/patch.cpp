#include "bake/transport/patch.h"

namespace bake {

ShadingPoint shadingPointAt(const Obstacles& obstacles, const SurfacePoint& point, Side side,
                            const Foothold& foothold) {
    // Normals that lean further than this point into the surface, which is a fault of the file.
    constexpr float kLeastUpright = 0.05f;
    // The room that a lifted point wants over it, in heights.
    constexpr float kHeadroom = 1.5f;
    const Surface& surface = obstacles.scene.surfaces[point.surface];
    const auto at = [&](Vec3 origin, Vec3 normal) { return ShadingPoint{origin, normal, 1, point.surface}; };
    if (surface.normals.empty()) return at(foothold.position, foothold.normal);
    const auto& [a, b, c] = surface.triangles[point.triangle];
    const bool flat = surface.normals[a] == surface.normals[b] && surface.normals[a] == surface.normals[c];
    const Vec3 normal = (flat ? surface.normals[a] : normalAt(obstacles.scene, point)) * signOf(side);
    if (dot(normal, foothold.normal) < kLeastUpright) return at(foothold.position, foothold.normal);
    if (flat && normal == foothold.normal) return at(foothold.position, normal);

    // How far the point lies under the tangent plane of each corner.
    std::array<float, 3> depths;
    for (size_t i = 0; i < 3; ++i) {
        const uint32_t vertex = surface.triangles[point.triangle][i];
        const float depth = dot(surface.positions[vertex] - foothold.position, surface.normals[vertex]);
        depths[i] = std::max(signOf(side) * depth, 0.0f);
    }
    const float height = interpolate(depths[0], depths[1], depths[2], point.barycentrics);
    if (height < foothold.offset) return at(foothold.position, normal);
    // The curved surface may pass through something near, and the ray must not start behind that.
    const Ray upward{foothold.position, foothold.normal, kHeadroom * height, point.surface};
    if (obstacles.solid.occluded(upward) || obstacles.translucent.occluded(upward))
        return at(foothold.position, normal);
    return at(foothold.position + foothold.normal * height, normal);
}

}  // namespace bake
