#include "bake/scene/scene.h"

namespace bake {
namespace {

Box boundsOfTriangles(const Scene& scene, bool withOccluders) {
    Box bounds;
    for (const Surface& surface : scene.surfaces) {
        if (surface.role.backdrop) continue;
        if (withOccluders ? !scene.takesPart(surface) : !scene.isBaked(surface)) continue;
        for (const Triangle& triangle : surface.triangles) {
            for (const uint32_t vertex : triangle) bounds.add(surface.positions[vertex]);
        }
    }
    return bounds;
}

}  // namespace

Marks Scene::marksOf(const Surface& surface) const {
    Marks marks = nodes[surface.node].marks;
    const Marks& more = materials[surface.material].marks;
    if (more.mode != LightMode::Static) marks.mode = more.mode;
    if (!more.group.empty()) marks.group = more.group;
    marks.occluderOnly |= more.occluderOnly;
    marks.ignored |= more.ignored;
    marks.lightmapScale *= more.lightmapScale;
    marks.fixed |= more.fixed;
    marks.shadow &= more.shadow;
    marks.bounce *= more.bounce;
    return marks;
}

std::span<const Vec2> lightmapUvs(const Scene& scene, const Surface& surface) {
    if (!scene.isBaked(surface) || surface.uvs.size() < 2) return {};
    return surface.uvs[1];
}

bool isPaired(const Surface& surface) {
    const size_t half = surface.triangles.size() / 2;
    if (half == 0 || surface.triangles.size() % 2 != 0) return false;
    const auto same = [&](uint32_t a, uint32_t b) {
        const bool sameUvs = surface.uvs.empty() || surface.uvs[0].empty() || surface.uvs[0][a] == surface.uvs[0][b];
        return surface.positions[a] == surface.positions[b] && sameUvs;
    };
    for (size_t i = 0; i < half; ++i) {
        const Triangle& front = surface.triangles[i];
        const Triangle& back = surface.triangles[half + i];
        if (!same(front[0], back[0]) || !same(front[1], back[2]) || !same(front[2], back[1])) return false;
    }
    return true;
}

bool givesLight(const Scene& scene, const Surface& surface) {
    const Material& material = scene.materials[surface.material];
    if (material.emission == Vec3{} || material.unlit) return false;
    return scene.takesPart(surface) && !surface.role.backdrop && surface.role.level == 0;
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
    const auto firstNode = int(scene.nodes.size());
    for (Node& node : more.nodes) {
        for (int* link : {&node.parent, &node.skeleton, &node.standsFor}) {
            if (*link >= 0) *link += firstNode;
        }
        node.marks.occluderOnly = true;
        scene.nodes.push_back(std::move(node));
    }
    for (Material& m : more.materials) {
        for (TextureUse* use : Material::texturesOf(m)) {
            if (use->image >= 0) use->image += int(scene.images.size());
        }
        scene.materials.push_back(std::move(m));
    }
    std::ranges::move(more.images, std::back_inserter(scene.images));
}

}  // namespace bake
