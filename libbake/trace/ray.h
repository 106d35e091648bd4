#pragma once

#include "bake/scene/surface_point.h"

namespace bake {

struct Ray {
    Vec3 origin, direction;
    float reach = INFINITY;  ///< In lengths of `direction`, as is Hit::distance.
};

struct Hit {
    SurfacePoint point;
    float distance = INFINITY;  ///< Infinite for a miss.
    bool backFace = false;
    Vec3 across;  ///< Along the triangle's front, and as long as twice its area.

    explicit operator bool() const { return distance < INFINITY; }
};

}  // namespace bake
