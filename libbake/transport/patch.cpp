#include "bake/transport/patch.h"

namespace bake {
namespace {

/// A whole texel's first points are its centre and its corners.
constexpr size_t kScouts = 5;

}  // namespace

void ShadingPointMaker::readCorners(const SurfacePoint& point) {
    const Surface& surface = obstacles_.scene.surfaces[point.surface];
    corners_ = {.surface = point.surface, .triangle = point.triangle, .hasNormals = !surface.normals.empty()};
    if (!corners_.hasNormals) return;
    for (size_t i = 0; i < 3; ++i) {
        const uint32_t vertex = surface.triangles[point.triangle][i];
        corners_.positions[i] = surface.positions[vertex];
        corners_.normals[i] = surface.normals[vertex];
    }
    corners_.flat = corners_.normals[0] == corners_.normals[1] && corners_.normals[0] == corners_.normals[2];
}

void ShadingPointMaker::add(const SurfacePoint& point, Side side, const Foothold& foothold, float weight) {
    // Normals that lean further than this point into the surface, which is a fault of the file.
    constexpr float kLeastUpright = 0.05f;
    if (point.surface != corners_.surface || point.triangle != corners_.triangle) readCorners(point);
    points_.push_back({foothold.position, foothold.normal, weight, point.surface});
    if (!corners_.hasNormals) return;
    const Vec3 normal = (corners_.flat ? corners_.normals[0] : normalAt(obstacles_.scene, point)) * signOf(side);
    if (normal == foothold.normal && corners_.flat) return;
    if (dot(normal, foothold.normal) < kLeastUpright) return;
    points_.back().normal = normal;

    // How far the point lies under the tangent plane of each corner.
    std::array<float, 3> depths{};
    for (size_t i = 0; i < 3; ++i) {
        const float depth = dot(corners_.positions[i] - foothold.position, corners_.normals[i]);
        depths[i] = std::max(signOf(side) * depth, 0.0f);
    }
    const float height = interpolate(depths[0], depths[1], depths[2], point.barycentrics);
    if (height < foothold.offset) return;
    lifts_.push_back({points_.size() - 1, {foothold.position, foothold.normal, height, point.surface}});
}

void ShadingPointMaker::endTexel() {
    for (size_t i = texelStart_ + kScouts; i < lifts_.size(); ++i) {
        lifts_[i].scouts = texelStart_;
        lifts_[i].followsScouts = true;
    }
    texelStart_ = lifts_.size();
}

/// The curved surface may pass through something near, and a ray must not start behind that.
void ShadingPointMaker::findRoom(std::span<const size_t> lifts) {
    // The room that a lifted point wants over it, in heights.
    constexpr float kHeadroom = 1.5f;
    std::vector<Ray> rays(lifts.size());
    for (size_t i = 0; i < lifts.size(); ++i) {
        rays[i] = lifts_[lifts[i]].upward;
        rays[i].reach *= kHeadroom;
    }
    std::vector<uint8_t> blocked(lifts.size());
    for (const Tracer* tracer : {&obstacles_.solid, &obstacles_.translucent}) {
        tracer->occluded(rays, blocked);
        for (size_t i = 0; i < lifts.size(); ++i) lifts_[lifts[i]].hasRoom &= blocked[i] == 0;
    }
}

void ShadingPointMaker::liftPoints() {
    std::vector<size_t> asked;
    for (size_t i = 0; i < lifts_.size(); ++i) {
        if (!lifts_[i].followsScouts) asked.push_back(i);
    }
    findRoom(asked);
    asked.clear();
    for (size_t i = 0; i < lifts_.size(); ++i) {
        if (!lifts_[i].followsScouts) continue;
        if (!std::ranges::all_of(std::span(lifts_).subspan(lifts_[i].scouts, kScouts), &Lift::hasRoom))
            asked.push_back(i);
    }
    findRoom(asked);
    for (const Lift& lift : lifts_) {
        if (lift.hasRoom) points_[lift.point].origin += lift.upward.direction * lift.upward.reach;
    }
    lifts_.clear();
    texelStart_ = 0;
}

}  // namespace bake
