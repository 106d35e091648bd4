// What each flag of bake-visibility-cones does.
#include "commands/workspace.h"
#include "support/gltf_edit.h"

namespace bake::test {
namespace {

Scene sceneWith(const Surface& surface) {
    Scene scene;
    addSurface(scene, surface, grey());
    return scene;
}

/// A small floor, and in another file a wide ceiling 1 m above it.
struct Cones : Workspace {
    Path floor = write("floor.glb", sceneWith(floorAt(0, 0.5f)));
    Path ceiling = write("ceiling.glb", sceneWith(ceilingAt(1, 20)));

    Document bake(const Words& flags) const {
        succeeded(runTool(Words{"bake-visibility-cones", floor, "-o", *this / "cones.glb"} + flags));
        Journal journal;
        return readDocument(*this / "cones.glb", journal);
    }

    float occlusion(const Words& flags) const {
        const Scene scene = sceneOf(bake(flags + Words{"--samples", "256"}));
        REQUIRE(scene.surfaces.size() == 1);
        return ambientOcclusion(scene.surfaces[0].cones.at(0), {0, 1, 0});
    }
};

TEST_CASE("--occluder blocks up to --max-distance, weighted by --falloff") {
    const Cones cones;
    const auto under = [&](const char* distance, const char* falloff) {
        return cones.occlusion({"--occluder", cones.ceiling, "--max-distance", distance, "--falloff", falloff});
    };
    CHECK(cones.occlusion({"--max-distance", "2"}) == Approx(1).margin(0.02));
    CHECK(under("0.9", "none") == Approx(1).margin(0.02));
    // A ray of cosine c, whose density is 2c, hits at 1 / c. Within 2 m the ceiling takes c from 1/2 to 1, which is 3/4
    // of them; weighted by 1 - 1 / 2c, it takes 1/4; and weighted by the smooth step of that, 5/4 - 1.5 ln 2.
    CHECK(under("2", "none") == Approx(0.25).margin(0.03));
    CHECK(under("2", "linear") == Approx(0.75).margin(0.015));
    CHECK(under("2", "smooth") == Approx(1.5 * std::log(2.0) - 0.25).margin(0.015));
}

TEST_CASE("--attribute, --precision and --space say how a cone is stored") {
    const Cones cones;
    for (const auto& [precision, component] :
         {std::pair("u8", Component::U8), {"u16", Component::U16}, {"f16", Component::U16}, {"f32", Component::F32}}) {
        Document document = cones.bake({"--attribute", "_MINE", "--precision", precision});
        const Json& primitive = firstPrimitive(document);
        const Elements stored = readElements(document.gltf(), primitive["attributes"]["_MINE"]);
        CHECK(stored.component == component);
        CHECK(stored.normalized == (precision[0] == 'u'));
        CHECK(!primitive["attributes"].has("_VISIBILITY_CONE"));
    }
    // The open floor's axis is +Y of the object, at the middle of an edge of the octahedral square; in tangent space it
    // is +Z, at the centre.
    for (const auto& [space, y] : {std::pair("object", 1.0), {"tangent", 0.5}}) {
        Document document = cones.bake({"--space", space});
        const Json& primitive = firstPrimitive(document);
        const Elements stored = readElements(document.gltf(), primitive["attributes"]["_VISIBILITY_CONE"]);
        CHECK(stored.value(0) == Approx(0.5).margin(0.02));
        CHECK(stored.value(1) == Approx(y).margin(0.02));
        CHECK(primitive["extras"]["visibility_cone"]["space"].text() == space);
    }
}

}  // namespace
}  // namespace bake::test
