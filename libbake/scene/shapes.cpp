#include "bake/scene/shapes.h"

namespace bake {

Surface gridSurface(int columns, int rows, const std::function<Vec3(Vec2)>& place) {
    Surface surface{.uvs = {{}}};
    for (int row = 0; row <= rows; ++row) {
        for (int column = 0; column <= columns; ++column) {
            const Vec2 uv{float(column) / float(columns), float(row) / float(rows)};
            // Slopes are taken a little inside the square, where a pole still has two directions.
            constexpr float kStep = 2e-3f;
            const Vec2 at{uv.x, std::clamp(uv.y, kStep, 1 - kStep)}, du{0.25f / float(columns), 0},
                dv{0, std::min(0.25f / float(rows), kStep)};
            surface.positions.push_back(place(uv));
            surface.uvs[0].push_back(uv);
            surface.normals.push_back(normalize(
                cross(normalize(place(at + du) - place(at - du)), normalize(place(at + dv) - place(at - dv)))));
            const auto first = uint32_t(row * (columns + 1) + column);
            const auto below = first + uint32_t(columns) + 1;
            if (row < rows && column < columns)
                surface.triangles.insert(surface.triangles.end(),
                                         {{first, first + 1, below + 1}, {first, below + 1, below}});
        }
    }
    return surface;
}

Surface quad(Vec3 corner, Vec3 u, Vec3 v) {
    return {.positions = {corner, corner + u, corner + v, corner + u + v},
            .normals = std::vector(4, normalize(cross(u, v))),
            .uvs = {{{0, 0}, {1, 0}, {0, 1}, {1, 1}}},
            .triangles = {{0, 1, 3}, {0, 3, 2}}};
}

Surface sphere(Vec3 centre, float radius, int rings) {
    Surface surface = gridSurface(2 * rings, rings, [](Vec2 uv) {
        const float ring = std::max(std::sin(kPi * uv.y), 0.0f);
        const float turn = 2 * kPi * (uv.x < 1 ? uv.x : 0);
        return Vec3{ring * std::cos(turn), std::cos(kPi * uv.y), ring * std::sin(turn)};
    });
    surface.normals = surface.positions;
    for (Vec3& position : surface.positions) position = centre + position * radius;
    return surface;
}

Surface box(Vec3 low, Vec3 high, Facing facing) {
    Surface surface{.uvs = {{}}};
    for (int face = 0; face < 6; ++face) {
        const int axis = face / 2;
        Vec3 corner = low, u, v;
        u[(axis + 1) % 3] = (high - low)[(axis + 1) % 3];
        v[(axis + 2) % 3] = (high - low)[(axis + 2) % 3];
        if (face % 2 == 1) corner[axis] = high[axis];
        append(surface, (face % 2 == 1) == (facing == Facing::Outward) ? quad(corner, u, v) : quad(corner, v, u));
    }
    return surface;
}

void append(Surface& surface, const Surface& more) {
    const auto base = uint32_t(surface.positions.size());
    for (const Triangle& t : more.triangles) surface.triangles.push_back({base + t[0], base + t[1], base + t[2]});
    const auto extend = [](auto& values, const auto& added) {
        values.insert(values.end(), added.begin(), added.end());
    };
    extend(surface.positions, more.positions);
    extend(surface.normals, more.normals);
    extend(surface.colors, more.colors);
    surface.uvs.resize(more.uvs.size());
    for (size_t set = 0; set < more.uvs.size(); ++set) extend(surface.uvs[set], more.uvs[set]);
}

Surface& addSurface(Scene& scene, Surface surface, const Material& material) {
    surface.node = uint32_t(scene.nodes.size());
    surface.material = uint32_t(scene.materials.size());
    scene.nodes.push_back({material.name});
    scene.materials.push_back(material);
    return scene.surfaces.emplace_back(std::move(surface));
}

Light& addLight(Scene& scene, Light light) {
    light.node = uint32_t(scene.nodes.size());
    scene.nodes.push_back({light.name});
    return scene.lights.emplace_back(std::move(light));
}

}  // namespace bake
