#include "support/shapes.h"

#include "bake/format/error.h"

namespace bake::test {

Material matte(Vec3 albedo, Vec3 emission) {
    return {.baseColor = {albedo.x, albedo.y, albedo.z, 1}, .metallic = 0, .emission = emission};
}

Surface& addSurface(Scene& scene, Surface surface, const Material& material) {
    surface.node = uint32_t(scene.nodes.size());
    surface.material = uint32_t(scene.materials.size());
    scene.nodes.push_back({.name = concat("surface", scene.surfaces.size())});
    scene.materials.push_back(material);
    return scene.surfaces.emplace_back(std::move(surface));
}

Surface& addQuad(Scene& scene, Vec3 corner, Vec3 u, Vec3 v, const Material& material) {
    Surface quad;
    quad.positions = {corner, corner + u, corner + u + v, corner + v};
    quad.normals.assign(4, normalize(cross(u, v)));
    quad.uvs = {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
    quad.triangles = {{0, 1, 2}, {0, 2, 3}};
    return addSurface(scene, std::move(quad), material);
}

Surface& addSphere(Scene& scene, Vec3 centre, float radius, int rings, const Material& material) {
    Surface sphere;
    const int segments = 2 * rings;
    for (int ring = 0; ring <= rings; ++ring) {
        const float theta = kPi * float(ring) / float(rings), width = ring % rings == 0 ? 0 : std::sin(theta);
        for (int segment = 0; segment < segments; ++segment) {
            const float phi = 2 * kPi * float(segment) / float(segments);
            sphere.normals.push_back({width * std::cos(phi), std::cos(theta), width * std::sin(phi)});
            sphere.positions.push_back(centre + sphere.normals.back() * radius);
            const auto a = uint32_t(ring * segments + segment),
                       b = uint32_t(ring * segments + (segment + 1) % segments);
            if (ring > 0 && ring < rings) sphere.triangles.push_back({a, b, a + segments});
            if (ring < rings - 1) sphere.triangles.push_back({b, b + segments, a + segments});
        }
    }
    return addSurface(scene, std::move(sphere), material);
}

void addBox(Scene& scene, Vec3 low, Vec3 high, const Material& material, Facing facing) {
    const Vec3 size = high - low;
    const std::array<Vec3, 3> edges{{{size.x, 0, 0}, {0, size.y, 0}, {0, 0, size.z}}};
    for (size_t axis = 0; axis < 3; ++axis) {
        Vec3 first = edges[(axis + 1) % 3], second = edges[(axis + 2) % 3];
        if (facing == Facing::Inward) std::swap(first, second);
        addQuad(scene, low, second, first, material);
        addQuad(scene, low + edges[axis], first, second, material);
    }
}

Light& addLight(Scene& scene, Light light) {
    light.node = uint32_t(scene.nodes.size());
    scene.nodes.push_back({.name = light.name});
    return scene.lights.emplace_back(std::move(light));
}

}  // namespace bake::test
