#include "bake/core/parallel.h"
#include "bake/gltf/flatten.h"
#include "bake/preview/reference_tracer.h"
#include "bake/preview/renderer.h"
#include "bake/runtime/probe_lighting.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {
namespace {

/// Relative L1 after a tone curve that puts the reference's median at a third.
double seenError(const Image& picture, const Image& reference) {
    std::vector<float> greys;
    for (const Vec3 pixel : reference.pixels) greys.push_back((pixel.x + pixel.y + pixel.z) / 3);
    std::ranges::sort(greys);
    const float middle = 2 * greys[greys.size() / 2];
    const auto toned = [&](Vec3 pixel) {
        for (int channel = 0; channel < 3; ++channel) pixel[channel] /= pixel[channel] + middle;
        return pixel;
    };
    return relativeL1(mapPixels(picture, toned), mapPixels(reference, toned));
}

// The reference is noisy here, and its noise counts as error. So it has few pixels, with many paths for each.
TEST_CASE("the sample is close to the path tracer, by day and by night") {
    const char* asked = std::getenv("BAKE_SAMPLE_WIDTH");
    const int width = asked != nullptr ? std::stoi(asked) : 32;
    Journal journal;
    const StageSet set = readStageSet(buildFolder() / "sample", journal);
    Renderer renderer(set);
    for (const Vec3 sky : {Vec3{1, 1, 1}, Vec3{0.002f, 0.003f, 0.006f}}) {
        Shot shot{.width = width, .height = width * 9 / 16, .supersampling = 512 / width};
        shot.lights.assign(set.lightNames().size(), {1, 1, 1});
        shot.lights.at(size_t(set.skySwitch())) = sky;
        shot.frame(set);
        const Image picture = shrunk(renderer.render(shot, renderer.meter(shot)), shot.supersampling);
        CHECK(seenError(picture, ReferenceTracer(set, shot).render(6144, journal)) < 0.06);
    }
}

TEST_CASE("the sample's diffuse light is close to the path tracer") {
    Journal journal;
    const StageSet set = readStageSet(buildFolder() / "sample", journal);
    Renderer renderer(set);
    Shot shot{.width = 80, .height = 45, .view = "diffuse", .supersampling = 8};
    shot.frame(set);
    CHECK(relativeL1(shrunk(renderer.render(shot, renderer.meter(shot)), 8),
                     ReferenceTracer(set, shot).render(1024, journal)) < 0.08);
}

TEST_CASE("the top of the sample's table has no fold, which a spot light would show as a dotted ring") {
    constexpr float kMiddleOfRim = 0.4f;
    Journal journal;
    const Scene scene = readScene(sourceFolder() / "data/sample/room.glb", Images::None, journal);
    const auto isTable = [&](const Surface& surface) { return scene.nodes[surface.node].name == "table"; };
    const auto table = std::ranges::find_if(scene.surfaces, isTable);
    REQUIRE(table != scene.surfaces.end());
    float leastUpward = 1;
    for (size_t vertex = 0; vertex < table->positions.size(); ++vertex) {
        if (table->positions[vertex].y > kMiddleOfRim + 1e-3f)
            leastUpward = std::min(leastUpward, table->normals[vertex].y);
    }
    CHECK(leastUpward > 0);
    CHECK(leastUpward < 1);
}

std::vector<Image> dayAndNight(const Path& folder) {
    Journal journal;
    const StageSet set = readStageSet(folder, journal);
    Renderer renderer(set);
    Shot shot{.width = 256, .height = 144, .supersampling = 1};
    shot.lights.assign(set.lightNames().size(), {1, 1, 1});
    shot.frame(set);
    const Image day = renderer.render(shot, renderer.meter(shot));
    shot.lights.at(size_t(set.skySwitch())) = {};
    return {day, renderer.render(shot, renderer.meter(shot))};
}

// The sample's own budget holds the export's size.
TEST_CASE("the sample's export looks like its master, by day and by night") {
    const std::vector<Image> wanted = dayAndNight(buildFolder() / "sample");
    const std::vector<Image> shipped = dayAndNight(buildFolder() / "sample/device");
    CHECK(relativeL1(shipped[0], wanted[0]) < 0.02);
    CHECK(relativeL1(shipped[1], wanted[1]) < 0.02);
}

/// A spacing away from every light and surface.
bool isFree(Vec3 place, float spacing, const Scene& scene, const Tracer& tracer) {
    bool free =
        std::ranges::all_of(scene.lights, [&](const Light& light) { return length(light.position - place) > spacing; });
    for (uint32_t i = 0; i < 256; ++i)
        free &= !tracer.occluded({place, uniformDirection(latticePoint(i, 256), -1), spacing});
    return free;
}

// One set of harmonics lights a whole object, so the reference for each normal is a mean over the ball's volume.
// The room is baked without --reflections: with them the reference follows the sun through polished metal, and two runs
// of it differ by up to a third.
TEST_CASE("a ball lit by the sample's probes is close to the path tracer, in the sunbeam too") {
    constexpr float kRadius = 0.15f;
    constexpr uint32_t kNormals = 12, kPoints = 512;
    const TempFolder folder;
    const Path sample = sourceFolder() / "data/sample";
    succeeded(runTool({"bake-receivers", sample / "room.glb", "--env", sample / "sky.exr", "-o", folder.path(),
                       "--size", "256", "--probes", "0.4", "--dynamic", "environment", "--dynamic", "lamp_*"}));
    Journal journal;
    const StageSet set = readStageSet(folder.path(), journal);
    const ProbeGrid& grid = set.baked.keyedProbes.value();
    const ReferenceTracer reference(set, {.view = "diffuse"});
    const Tracer tracer(set.scene);
    const Box bounds = boundsOf(set.scene);
    Random random(1);
    std::vector<Vec3> places;
    const char* asked = std::getenv("BAKE_PROBE_PLACES");
    while (places.size() < (asked != nullptr ? std::stoul(asked) : 32)) {
        const Vec3 place = bounds.low + bounds.size() * Vec3{random.uniform(), random.uniform(), random.uniform()};
        if (isFree(place, grid.spacing, set.scene, tracer)) places.push_back(place);
    }
    std::vector<double> errors(places.size()), plainErrors = errors;
    parallelFor(places.size(), [&](size_t index) {
        const ObjectLight light = lightObject(grid, places[index], kRadius);
        std::vector<Vec3> got, plain, wanted(kNormals);
        for (uint32_t i = 0; i < kNormals; ++i) {
            const Vec3 normal = uniformDirection(latticePoint(i, kNormals), -1);
            got.push_back(max(evaluateSh(light.sh, normal), Vec3{}) +
                          light.key.illuminance * (saturate(dot(light.key.toLight, normal)) / kPi));
            plain.push_back(evaluateSh(sampleProbes(set.baked.probes.value(), places[index]), normal));
            for (uint32_t point = 0; point < kPoints; ++point) {
                const Vec3 inside =
                    uniformDirection(latticePoint(point, kPoints), -1) * std::cbrt(unitFloat(point * 0xc13fa9a9u));
                wanted[i] += reference.irradiance(places[index] + inside * kRadius, normal, 16) / kPoints;
            }
        }
        errors[index] = relativeError(got, wanted);
        plainErrors[index] = relativeError(plain, wanted);
    });
    std::ranges::sort(errors);
    CHECK(errors[errors.size() / 2] < 0.05);
    CHECK(errors.back() < 0.1);
    CHECK(std::ranges::max(plainErrors) > 0.2);
}

}  // namespace
}  // namespace bake::test
