#pragma once

#include "bake/scene/surface_point.h"

namespace bake {

/// For a ray that starts on no surface, or goes to no lamp.
constexpr uint32_t kNobody = UINT32_MAX;

struct Ray {
    Vec3 origin, direction;
    float reach = INFINITY;     ///< In lengths of `direction`, as is Hit::distance.
    uint32_t viewer = kNobody;  ///< The surface that it starts on, which decides what it meets: see meets().
    uint32_t lamp = kNobody;    ///< The one of Scene::lights that it leads to, whose fittings it passes through.
};

struct Hit {
    SurfacePoint point;
    float distance = INFINITY;  ///< Infinite for a miss.
    bool backFace = false;
    Vec3 across;  ///< Along the triangle's front, and as long as twice its area.

    explicit operator bool() const { return distance < INFINITY; }
};

/// Whether rays from the surface `viewer` are stopped by the surface `other`.
inline bool meets(const Scene& scene, uint32_t viewer, uint32_t other) {
    const Role& role = scene.surfaces[other].role;
    if (viewer == kNobody) return role.blocks && role.mover == 0 && role.level == 0;
    const Role& own = scene.surfaces[viewer].role;
    const uint32_t level = role.family == own.family ? own.level : 0;
    return role.blocks && role.level == level && own.mover >= role.mover && own.mover <= role.lastCarried &&
           !std::ranges::binary_search(role.liesOn, viewer);
}

}  // namespace bake
