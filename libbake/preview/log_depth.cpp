#include "bake/preview/log_depth.h"

namespace bake {

float farthestDepth(const Frustum& camera, const Box& bounds) {
    const float reach = length(bounds.centre() - camera.eye) + length(bounds.size());
    return reach > 0 && std::isfinite(reach) ? reach : 1;
}

// The shaders write the depth, so clip z only has to clip. With z = -near, -w <= z <= w leaves a near plane and no far
// one, and has no difference of large numbers to round.
// An orthographic camera has plain depths.
Mat4 clipFromWorld(Frustum camera, float farthest) {
    if (!camera.perspective) {
        camera.nearDepth = 0;
        camera.farDepth = farthest;
        return camera.clipFromWorld();
    }
    Mat4 matrix = camera.clipFromWorld();
    for (Vec4& column : matrix.columns) column.z = 0;
    matrix.columns[3].z = -std::ldexp(farthest, -kDepthOctaves);
    return matrix;
}

}  // namespace bake
