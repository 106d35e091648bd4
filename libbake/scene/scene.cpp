#include "bake/scene/scene.h"

namespace bake {

Box boundsOf(const Scene& scene) {
    Box bounds;
    for (const Surface& surface : scene.surfaces) {
        if (scene.marksOf(surface).ignored) continue;
        for (const Triangle& triangle : surface.triangles) {
            for (const uint32_t vertex : triangle) bounds.add(surface.positions[vertex]);
        }
    }
    return bounds;
}

}  // namespace bake
