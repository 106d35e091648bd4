// Cameras and shadow splits as a frame and a window on it.
#pragma once

#include "bake/format/matrix.h"

namespace bake {

struct Frustum {
    Vec3 eye;
    Vec3 right{1, 0, 0}, up{0, 1, 0}, forward{0, 0, -1};
    bool perspective = true;
    Vec2 centre, halfSize{1, 1};  ///< The window: on the plane one metre ahead, or in metres if it is orthographic.
    float nearDepth = 0.1f, farDepth = 100;

    /// At `eye`, looking along the unit vector `forward`, with +Y up as far as it can be.
    static Frustum looking(Vec3 eye, Vec3 forward) {
        const Vec3 right = normalize(cross(forward, {0, 1, 0}), {1, 0, 0});
        return {eye, right, cross(right, forward), forward};
    }

    Vec3 toLocal(Vec3 point) const {
        return {dot(point - eye, right), dot(point - eye, up), dot(point - eye, forward)};
    }

    Mat4 clipFromWorld() const {
        const auto plane = [&](Vec3 axis) { return Vec4{axis.x, axis.y, axis.z, -dot(axis, eye)}; };
        const Vec4 depth = plane(forward), one{0, 0, 0, 1}, w = perspective ? depth : one;
        const float span = farDepth - nearDepth;
        const Vec4 x = (plane(right) + w * -centre.x) * (1 / halfSize.x),
                   y = (plane(up) + w * -centre.y) * (1 / halfSize.y);
        const Vec4 z = perspective ? depth * ((farDepth + nearDepth) / span) + one * (-2 * farDepth * nearDepth / span)
                                   : depth * (2 / span) + one * (-(farDepth + nearDepth) / span);
        return {{{{x.x, y.x, z.x, w.x}, {x.y, y.y, z.y, w.y}, {x.z, y.z, z.z, w.z}, {x.w, y.w, z.w, w.w}}}};
    }
};

}  // namespace bake
