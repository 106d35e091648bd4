// What the sample's export costs, as a driver counts it.
#include <catch2/catch.hpp>

#include "bake/export/device_costs.h"
#include "bake/export/master.h"
#include "bake/export/unpack.h"
#include "bake/runtime/paged_lightmap.h"
#include "runtime/fixtures/fake_gl.h"
#include "runtime/fixtures/spent.h"
#include "support/process.h"

namespace bake::test {
namespace {

DeviceExport exportOfSample() {
    Journal journal;
    return loadDeviceExport(filesOfFolder(buildFolder() / "sample/device", journal));
}

TEST_CASE("changing one of the sample's lamps takes at most four draws, and a tenth of the point pass's vertices") {
    const DeviceExport exported = exportOfSample();
    const Spent tiles = spentOn(exported);

    // The lightmap alone: without its directions, and without the reflections that the tiles' figures include.
    Journal journal;
    const BakedFolder baked = loadBakedFolder(filesOfFolder(buildFolder() / "sample", journal));
    FakeGl gl;
    DynamicLightmap points(baked.lightmap.value(), baked.receivers.value());
    points.update(UpdatePattern::Full);
    size_t lamps = 0;
    for (size_t light = 0; light < tiles.lights.size(); ++light) {
        if (!exported.lighting.lights[light].starts_with("lamp")) continue;
        ++lamps;
        gl.vertices = 0;
        points.setLight(light, Vec3::all(0.5f));
        points.update(UpdatePattern::Full);
        CHECK(tiles.lights[light].draws <= 4);
        CHECK(tiles.lights[light].vertices > 0);
        CHECK(10 * tiles.lights[light].vertices <= gl.vertices);
    }
    CHECK(lamps > 0);
}

TEST_CASE("the sample's reported costs are what the driver is given") {
    const DeviceExport exported = exportOfSample();
    const DeviceCosts costs = costsOf(exported);
    const Spent spent = spentOn(exported);
    const Spent::Change worst = std::ranges::max(spent.lights, {}, &Spent::Change::vertices);
    CHECK(costs.worst.texels == worst.texels());
    CHECK(costs.worst.draws == worst.draws);
    CHECK(costs.mostDraws == std::ranges::max(spent.lights, {}, &Spent::Change::draws).draws);
    // The report leaves out the table of colours, and what a table of records has to spare in its last row.
    CHECK(double(costs.gpuBytes) == Approx(double(spent.textureBytes)).epsilon(0.01));
}

}  // namespace
}  // namespace bake::test
