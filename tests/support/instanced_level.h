// A level of props that share their meshes.
#pragma once

#include "bake/core/sampling.h"
#include "support/gltf_edit.h"

namespace bake::test {

/// A slab, a lamp, a sun, and rows of crates and balls named prop0, prop1 and so on, a metre apart. The balls differ in
/// size, and every other crate is mirrored.
inline Document instancedLevel(int props) {
    const int across = int(std::ceil(std::sqrt(props)));
    const float half = float(across) / 2;
    Scene scene;
    addSurface(scene, box({-0.3f, 0, -0.2f}, {0.3f, 0.5f, 0.25f}), grey());
    addSurface(scene, sphere({0, 0.3f, 0}, 0.25f, 4), grey());
    addSurface(scene,
               gridSurface(4, 4,
                           [&](Vec2 uv) {
                               return Vec3{2 * uv.y - 1, -0.01f, 2 * uv.x - 1} * half;
                           }),
               grey());
    addLight(scene, {.name = "lamp", .position = {0.2f, 2, 0.1f}, .intensity = {6, 3, 1}});
    addLight(
        scene,
        {.name = "sun", .type = LightType::Directional, .direction = normalize({1, -2, -1}), .intensity = {2, 2, 2}});
    Document document = toDocument(scene);
    Json& json = document.gltf().json;
    const std::array meshes{json["nodes"][0]["mesh"], json["nodes"][1]["mesh"]};
    json.at("nodes").at(0).erase("mesh");
    json.at("nodes").at(1).erase("mesh");
    Random random(7);
    for (int index = 0; index < props; ++index) {
        const bool ball = index % 2 == 1;
        const Vec3 scale = ball ? Vec3::all(random.uniform(0.7f, 1.6f)) : Vec3{index % 4 == 0 ? -1.0f : 1.0f, 1, 1};
        const int row = index / across;
        const Vec3 place{float(index % across) + 0.5f - half, 0, float(row) + 0.5f - half};
        const size_t node = json.at("nodes").push(Json::object({{"name", concat("prop", index)},
                                                                {"mesh", meshes[ball ? 1 : 0]},
                                                                {"translation", place},
                                                                {"scale", scale}}));
        json.at("scenes").at(0).at("nodes").push(node);
    }
    return document;
}

}  // namespace bake::test
