#include "bake/preview/reference_tracer.h"
#include "bake/preview/renderer.h"
#include "bake/runtime/probe_lighting.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {
namespace {

TEST_CASE("the sample is close to the path tracer") {
    Journal journal;
    const StageSet set = readStageSet(buildFolder() / "sample", journal);
    Renderer renderer(set);
    for (const auto& limit : {std::pair("shaded", 0.10), {"diffuse", 0.08}}) {
        Shot shot{.width = 80, .height = 45, .view = limit.first, .supersampling = 8};
        shot.frame(set);
        CHECK(relativeL1(shrunk(renderer.render(shot, renderer.meter(shot)), 8),
                         ReferenceTracer(set, shot).render(1024, journal)) < limit.second);
    }
}

TEST_CASE("a sphere lit by the sample's probes is close to the path tracer") {
    Journal journal;
    const StageSet set = readStageSet(buildFolder() / "sample", journal);
    const ProbeGrid& grid = set.baked.probes.value();
    const ReferenceTracer reference(set, {.view = "diffuse"});
    const Tracer tracer(set.scene);
    const Box bounds = boundsOf(set.scene);
    Random random(1);
    std::vector<double> errors;
    while (errors.size() < 24) {
        const Vec3 place = bounds.low + bounds.size() * Vec3{random.uniform(), random.uniform(), random.uniform()};
        bool free = std::ranges::all_of(
            set.scene.lights, [&](const Light& light) { return length(light.position - place) > grid.spacing; });
        for (uint32_t i = 0; i < 256; ++i)
            free &= !tracer.occluded({place, uniformDirection(latticePoint(i, 256), -1), grid.spacing});
        if (!free) continue;
        std::vector<Vec3> got, wanted;
        for (uint32_t i = 0; i < 12; ++i) {
            const Vec3 normal = uniformDirection(latticePoint(i, 12), -1);
            got.push_back(evaluateSh(sampleProbes(grid, place), normal)),
                wanted.push_back(reference.irradiance(place, normal, 4096));
        }
        errors.push_back(relativeError(got, wanted));
    }
    // The median: a grid cannot follow the edge of the sunbeam, and places near it are far off.
    std::ranges::sort(errors);
    INFO(Catch::Detail::stringify(errors));
    CHECK(errors[errors.size() / 2] < 0.1);
}

TEST_CASE("the golden folder of version 0.1.0 opens whole") {
    Journal journal;
    const StageSet set = readStageSet(sourceFolder() / "tests/golden/baked", journal);
    const BakedFolder& baked = set.baked;
    CHECK((baked.environment && baked.fgd && baked.specularOcclusion && baked.lightmap && baked.receivers &&
           baked.probes));
    CHECK(set.lightNames() == std::vector<std::string>{"glow"});
    CHECK(set.scene.surfaces.at(0).cones.size() == 4);
}

}  // namespace
}  // namespace bake::test
