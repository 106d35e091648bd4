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
        Shot shot{.width = 96, .height = 54, .view = limit.first, .supersampling = 6};
        shot.frame(set);
        CHECK(relativeL1(shrunk(renderer.render(shot, renderer.meter(shot)), 6), ReferenceTracer(set, shot).render(768, journal)) < limit.second);
    }
}

TEST_CASE("the golden folder of version 0.1.0 opens whole") {
    Journal journal;
    const StageSet set = readStageSet(sourceFolder() / "tests/golden/baked", journal);
    const BakedFolder& baked = set.baked;
    CHECK((baked.environment && baked.fgd && baked.specularOcclusion && baked.lightmap && baked.receivers && baked.probes));
    CHECK(set.lightNames() == std::vector<std::string>{"glow"});
    CHECK(set.scene.surfaces.at(0).cones.size() == 4);
}

}  // namespace
}  // namespace bake::test
