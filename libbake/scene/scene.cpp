#include "bake/scene/scene.h"

namespace bake {
namespace {

Box boundsOfTriangles(const Scene& scene, bool withOccluders) {
    Box bounds;
    for (const Surface& surface : scene.surfaces) {
        if (withOccluders ? scene.marksOf(surface).ignored : !scene.isBaked(surface)) continue;
        for (const Triangle& triangle : surface.triangles) {
            for (const uint32_t vertex : triangle) bounds.add(surface.positions[vertex]);
        }
    }
    return bounds;
}

}  // namespace

std::span<const Vec2> lightmapUvs(const Scene& scene, const Surface& surface) {
    if (!scene.isBaked(surface) || surface.uvs.size() < 2) return {};
    return surface.uvs[1];
}

Box boundsOf(const Scene& scene) { return boundsOfTriangles(scene, true); }

Box bakedBoundsOf(const Scene& scene) { return boundsOfTriangles(scene, false); }

void addOccluders(Scene& scene, Scene more) {
    Vec3 shift;
    for (int axis = 0; axis < 3; ++axis) shift[axis] = float(more.origin[axis] - scene.origin[axis]);
    for (Surface& surface : more.surfaces) {
        surface.node += uint32_t(scene.nodes.size());
        surface.material += uint32_t(scene.materials.size());
        for (Vec3& position : surface.positions) position += shift;
        scene.surfaces.push_back(std::move(surface));
    }
    for (Node& node : more.nodes) {
        node.parent = -1;
        node.marks.occluderOnly = true;
        scene.nodes.push_back(std::move(node));
    }
    for (Material& m : more.materials) {
        for (TextureUse* use : {&m.baseColorTexture, &m.metallicRoughnessTexture, &m.normalTexture, &m.emissiveTexture,
                                &m.transmissionTexture}) {
            if (use->image >= 0) use->image += int(scene.images.size());
        }
        scene.materials.push_back(std::move(m));
    }
    std::ranges::move(more.images, std::back_inserter(scene.images));
}

}  // namespace bake
