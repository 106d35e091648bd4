#include "bake/gltf/gltf.h"
#include "bake/runtime/frustum.h"
#include "sample.h"

namespace bake::sample {
namespace {

constexpr float kLeft = -2.8f, kRight = 2.8f, kBack = -2.2f, kFront = 2.6f, kHeight = 2.8f;

Material paint(const char* name, Vec3 color, float roughness = 0.9f, float metallic = 0) {
    return {name, {color.x, color.y, color.z, 1}, metallic, roughness};
}

Material cloth(const char* name, Vec3 color, Vec3 sheen) {
    Material material = paint(name, color, 1);
    material.sheenColor = sheen;
    material.sheenRoughness = 0.5f;
    return material;
}

Material twoSided(Material material) {
    material.doubleSided = true;
    return material;
}

Surface all(std::initializer_list<Surface> parts) {
    Surface whole;
    for (const Surface& part : parts) append(whole, part);
    return whole;
}

Surface rod(Vec3 from, Vec3 to, float radius) {
    return tube([&](float t) { return mix(from, to, t); }, radius, 1);
}

/// Small things get more texels than the walls.
void addDetail(Scene& scene, Surface surface, const Material& material, float lightmapScale = 1.5f) {
    scene.nodes[addSurface(scene, std::move(surface), material).node].marks.lightmapScale = lightmapScale;
}

void addShell(Scene& scene) {
    const Vec3 wide{kRight - kLeft, 0, 0}, deep{0, 0, kFront - kBack}, tall{0, kHeight, 0}, corner{kLeft, 0, kBack};
    const Material plaster = paint("plaster", {0.74f, 0.71f, 0.66f});
    Material wood = paint("floor", {1, 1, 1}, 0.25f);
    wood.baseColorTexture = {.image = 0, .uAxis = {2.4f, 0}, .vAxis = {0, 4}};
    addSurface(scene, quad(corner, deep, wide), wood);
    Material brick = paint("back wall", {0.07f, 0.2f, 0.22f}, 0.55f);
    brick.normalTexture = {.image = 2, .uAxis = {wide.x, 0}, .vAxis = {0, -1.5f * kHeight}};
    addSurface(scene, quad(corner, wide, tall), brick);
    addSurface(scene,
               all({quad(corner + tall, wide, deep), quad(corner + deep, tall, wide), quad(corner + wide, deep, tall)}),
               plaster);

    // The left wall, around its window.
    constexpr float kSill = 0.7f, kHead = 2.4f, kFrom = -1.1f, kTo = 1.1f, kOuter = kLeft - 0.2f;
    const auto panel = [](float bottom, float top, float from, float to) {
        return quad({kLeft, bottom, from}, {0, top - bottom, 0}, {0, 0, to - from});
    };
    Surface reveal = box({kOuter, kSill, kFrom}, {kLeft, kHead, kTo}, Facing::Inward);
    reveal.triangles.erase(reveal.triangles.begin(), reveal.triangles.begin() + 4);
    addSurface(scene,
               all({panel(0, kHeight, kBack, kFrom), panel(0, kHeight, kTo, kFront), panel(0, kSill, kFrom, kTo),
                    panel(kHead, kHeight, kFrom, kTo), reveal}),
               plaster);
    Surface trim = all({box({kLeft, 0, kBack}, {kRight, 0.1f, kBack + 0.02f}),
                        box({kLeft, 0, kBack + 0.02f}, {kLeft + 0.02f, 0.1f, kFront}),
                        box({kOuter, 1.83f, kFrom}, {kOuter + 0.04f, 1.88f, kTo})});
    for (int bar = 0; bar < 4; ++bar) {
        const float z = std::lerp(kFrom, kTo - 0.06f, float(bar) / 3);
        append(trim, box({kOuter - 0.005f, kSill, z}, {kOuter + 0.05f, kHead, z + 0.06f}));
    }
    addSurface(scene, trim, paint("trim", {0.8f, 0.8f, 0.78f}, 0.6f));
    addSurface(
        scene,
        all({curtain({kLeft + 0.12f, 2.6f, -1.6f}, 0.6f, 2.55f), curtain({kLeft + 0.12f, 2.6f, 1}, 0.6f, 2.55f)}),
        twoSided(cloth("curtains", {0.62f, 0.52f, 0.38f}, {0.3f, 0.3f, 0.3f})));
}

void addFurniture(Scene& scene) {
    Surface sofa = all({cushion({-1.25f, 0.14f, -2.1f}, {1.05f, 0.33f, -1.2f}, 0.4f),
                        cushion({-1.42f, 0.14f, -2.12f}, {-1.18f, 0.66f, -1.16f}, 0.7f),
                        cushion({0.98f, 0.14f, -2.12f}, {1.22f, 0.66f, -1.16f}, 0.7f)});
    for (int seat = 0; seat < 3; ++seat) {
        const float x = -1.19f + 0.725f * float(seat);
        append(sofa, cushion({x, 0.31f, -1.95f}, {x + 0.73f, 0.5f, -1.15f}, 0.8f));
        append(sofa, cushion({x, 0.42f, -2.14f}, {x + 0.73f, 0.95f, -1.86f}, 0.85f));
    }
    addDetail(scene, sofa, cloth("velvet", {0.42f, 0.12f, 0.035f}, {0.6f, 0.3f, 0.17f}));
    addDetail(scene, cushion({0.5f, 0.48f, -1.88f}, {0.96f, 0.88f, -1.7f}, 0.95f),
              cloth("pillow", {0.7f, 0.64f, 0.5f}, {0.3f, 0.3f, 0.3f}));
    Material rug = paint("rug", {1, 1, 1}, 1);
    rug.baseColorTexture.image = 1;
    addSurface(scene, quad({-1.5f, 0.008f, 0.95f}, {2.9f, 0, 0}, {0, 0, -2}), rug);

    // The curve through a profile folds back if one of its steps is many times the next.
    const Vec3 table{-0.1f, 0, -0.1f};
    addDetail(
        scene,
        lathe(
            table,
            {{0, 0.38f}, {0.42f, 0.38f}, {0.525f, 0.382f}, {0.55f, 0.4f}, {0.525f, 0.418f}, {0.42f, 0.42f}, {0, 0.42f}},
            48),
        paint("table", {0.75f, 0.74f, 0.7f}, 0.25f));
    Surface iron = rod({kLeft + 0.12f, 2.62f, -1.7f}, {kLeft + 0.121f, 2.62f, 1.7f}, 0.015f);
    for (const Vec3 side : {Vec3{1, 0, 0.2f}, Vec3{-0.67f, 0, 0.77f}, Vec3{-0.33f, 0, -0.97f}})
        append(iron, rod(table + side * 0.46f, table + side * 0.34f + Vec3{0, 0.39f, 0}, 0.014f));
    for (int leg = 0; leg < 4; ++leg) {
        const Vec3 foot{leg % 2 == 0 ? -1.3f : 1.1f, 0, leg < 2 ? -2.0f : -1.28f};
        append(iron, rod(foot, foot + Vec3{0, 0.16f, 0}, 0.025f));
    }
    addDetail(scene, iron, paint("iron", {0.03f, 0.03f, 0.03f}, 0.6f));
    addDetail(scene,
              all({knot({-0.25f, 0.62f, -0.1f}, 0.16f),
                   lathe({-0.25f, 0.42f, -0.1f}, {{0.08f, 0}, {0.07f, 0.015f}, {0.02f, 0.03f}, {0.015f, 0.1f}})}),
              paint("brass knot", {0.9f, 0.66f, 0.3f}, 0.2f, 1), 3);
    addDetail(
        scene,
        lathe(
            {0.2f, 0.42f, 0.05f},
            {{0.04f, 0}, {0.085f, 0.06f}, {0.08f, 0.13f}, {0.03f, 0.2f}, {0.03f, 0.25f}, {0.035f, 0.27f}, {0, 0.24f}}),
        paint("vase", {0.04f, 0.13f, 0.45f}, 0.12f), 3);
    addDetail(scene,
              lathe({-2.05f, 0, -1.6f},
                    {{0.15f, 0}, {0.21f, 0.2f}, {0.22f, 0.4f}, {0.2f, 0.41f}, {0.18f, 0.37f}, {0, 0.37f}}),
              paint("pot", {0.7f, 0.68f, 0.63f}, 0.7f));
    addDetail(scene, sphere({1.62f, 0.2f, -0.95f}, 0.2f, 16), paint("mirror ball", {0.92f, 0.92f, 0.92f}, 0.08f, 1));
    addDetail(scene, leaves({-2.05f, 0.36f, -1.6f}, 1.3f), twoSided(paint("plant", {0.08f, 0.24f, 0.05f}, 0.55f)));
}

void addLamps(Scene& scene) {
    Material neon = paint("sign", {0.5f, 0.5f, 0.5f}, 0.5f);
    neon.emission = {420, 45, 130};
    addSurface(scene, neonLetters({-0.85f, 1.45f, kBack + 0.09f}, 0.5f), neon);

    const Material shade = twoSided(paint("lamp shades", {0.8f, 0.74f, 0.62f}, 0.7f));
    const Vec3 stand{1.75f, 0, -1.7f}, blue{-1.75f, 2.05f, -1.35f}, amber{-0.1f, 2.25f, -0.1f};
    const std::vector<Vec2> bell{{0.17f, -0.08f}, {0.15f, 0.03f}, {0.08f, 0.13f}, {0.01f, 0.16f}};
    addDetail(scene, all({lathe(stand, {{0.26f, 1.35f}, {0.17f, 1.7f}}), lathe(blue, bell), lathe(amber, bell)}),
              shade);
    addDetail(scene,
              all({lathe(stand, {{0.17f, 0}, {0.16f, 0.02f}, {0.03f, 0.03f}, {0, 0.03f}}),
                   rod(stand, stand + Vec3{0, 1.3f, 0}, 0.012f),
                   rod(blue + Vec3{0, 0.15f, 0}, {blue.x, kHeight, blue.z}, 0.005f),
                   rod(amber + Vec3{0, 0.15f, 0}, {amber.x, kHeight, amber.z}, 0.005f)}),
              paint("steel", {0.6f, 0.6f, 0.6f}, 0.25f, 1));
    addLight(scene,
             {.name = "lamp_floor", .position = stand + Vec3{0, 1.52f, 0}, .intensity = {60, 38, 18}, .radius = 0.04f});
    addLight(scene,
             {.name = "lamp_blue", .position = blue - Vec3{0, 0.02f, 0}, .intensity = {8, 26, 55}, .radius = 0.03f});
    addLight(scene, {.name = "lamp_table",
                     .type = LightType::Spot,
                     .position = amber - Vec3{0, 0.09f, 0},
                     .direction = {0, -1, 0},
                     .intensity = {70, 58, 40},
                     .innerConeAngle = 0.3f,
                     .outerConeAngle = 0.75f,
                     .radius = 0.03f});
}

uint32_t addNode(Scene& scene, const char* name, const Frustum& pose, float scale) {
    const auto column = [](Vec3 v, float w) { return Vec4{v.x, v.y, v.z, w}; };
    scene.nodes.push_back({name,
                           -1,
                           {{column(pose.right * scale, 0), column(pose.up * scale, 0),
                             column(pose.forward * -scale, 0), column(pose.eye, 1)}}});
    return uint32_t(scene.nodes.size() - 1);
}

}  // namespace

Scene room() {
    Scene scene{.images = {planks(), rugPattern(), bricks()}};
    addShell(scene);
    addFurniture(scene);
    addLamps(scene);
    scene.cameras.push_back(
        {addNode(scene, "lounge", Frustum::looking({1.5f, 1.35f, 2.3f}, normalize({-0.5f, -0.075f, -1})), 1), 0.85f});
    scene.cameras.push_back(
        {addNode(scene, "table", Frustum::looking({0.5f, 0.9f, 1}, normalize({-0.55f, -0.25f, -1})), 1), 0.7f});
    addNode(scene, "shadow_sphere_table", {{-0.1f, 0.45f, -0.1f}}, 0.65f);
    // It has no lightmap, and is lit by the probes wherever it rolls.
    const Surface& ball =
        addSurface(scene, sphere({-1.3f, 0.13f, -0.25f}, 0.12f, 12), paint("ball", {0.7f, 0.08f, 0.05f}, 0.3f));
    scene.nodes[ball.node].marks.ignored = true;
    return scene;
}

void rollBall(Document& document, uint32_t node) {
    Gltf& gltf = document.gltf();
    const std::vector<float> seconds{0, 3, 6};
    const std::vector<Vec3> places{{}, {0.5f, 0, 1}, {}};
    const Json sampler = Json::object({{"input", addAccessor(gltf, floatElements(seconds), ViewUse::Other, true)},
                                       {"output", addAccessor(gltf, floatElements(places), ViewUse::Other)}});
    const Json channel =
        Json::object({{"sampler", 0}, {"target", Json::object({{"node", node}, {"path", "translation"}})}});
    gltf.json.at("animations")
        .push(Json::object(
            {{"name", "roll"}, {"samplers", Json::array({sampler})}, {"channels", Json::array({channel})}}));
}

}  // namespace bake::sample
