// Lights as exporters write them, from the file to the picture.
#include "commands/workspace.h"
#include "support/gltf_edit.h"

namespace bake::test {
namespace {

Vec3 totalOf(const Path& picture) {
    Vec3 sum;
    for (const Vec3 pixel : decodeExr(readFile(picture)).pixels) sum += pixel;
    return sum;
}

TEST_CASE("one light on several nodes shines from each, and two lights with one name get a layer each") {
    const Workspace space;
    Scene scene;
    addSurface(scene, floorAt(0, 4), grey());
    for (const char* name : {"../a/b", "../a/b", "<b>"})
        addLight(scene, {.name = name, .position = {float(scene.lights.size()) - 1, 1, 0}, .intensity = {1, 2, 3}});
    Document shared = toDocument(scene);
    for (size_t node = 0; node < shared.gltf().json["nodes"].size(); ++node) {
        Json& entry = shared.gltf().json.at("nodes").at(node);
        if (entry.has("extensions")) entry.at("extensions").at("KHR_lights_punctual").at("light") = 0;
    }
    const Words flags{"--size", "32", "--layers"};
    succeeded(runTool(Words{"bake-receivers", writeFile(space / "shared.glb", encodeGlb(shared)), "-o", space / "one"} +
                      flags));
    succeeded(runTool(Words{"bake-receivers", space.write("apart.glb", scene), "-o", space / "three"} + flags +
                      Words{"--dynamic", "*"}));
    const auto layers = contentsOf(space / "three/layers");
    REQUIRE(layers.size() == 3);
    Vec3 sum;
    for (const auto& layer : layers) {
        CHECK_THAT(layer.first, Catch::Matches("[A-Za-z0-9_-]+\\.exr"));
        sum += totalOf(space / "three/layers" / layer.first);
    }
    CHECK(relativeError(totalOf(space / "one/lightmap.exr"), sum) < 1e-3);
}

TEST_CASE("lights of a million candela overflow nothing, and the preview exposes them as it does dim ones") {
    const Workspace space;
    constexpr float kGain = 1 << 20;
    for (const Words& lamp : {Words{}, Words{"--dynamic", "lamp"}}) {
        std::vector<Image> shown;
        std::vector<Vec3> linear;
        for (const float gain : {1.0f, kGain}) {
            Scene scene = smallRoom();
            scene.lights[0].intensity *= gain;
            for (Material& material : scene.materials) material.emission *= gain;
            const Words bake{"bake-receivers", space.write("a.glb", scene), "-o", space / "out", "--size", "32"};
            succeeded(runTool(bake + lamp + Words{"--quality", "draft"}));
            for (const char* picture : {"a.png", "a.exr"})
                succeeded(runTool({"bake-preview", space / "out", "-o", space / picture, "--size", "32x18"}));
            Journal journal;
            shown.push_back(readImage(space / "a.png", journal));
            linear.push_back(totalOf(space / "a.exr") / gain);
        }
        CHECK(relativeError(linear[1], linear[0]) < 0.01);
        CHECK(relativeError(shown[1].pixels, shown[0].pixels) < 0.02);
    }
}

}  // namespace
}  // namespace bake::test
