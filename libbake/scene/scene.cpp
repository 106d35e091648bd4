#include "bake/scene/scene.h"

namespace bake {

std::span<const Vec2> lightmapUvs(const Scene& scene, const Surface& surface) {
    const Marks& marks = scene.marksOf(surface);
    if (marks.ignored || marks.occluderOnly || surface.uvs.size() < 2) return {};
    return surface.uvs[1];
}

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
