// Times one light's change in a baked folder and in its device export, in turn, and prints a line of JSON for each
// light. It counts processor time, which on Mesa includes the drawing. usage: change-light BAKED EXPORT
#include <GLES3/gl3.h>

#include <cstdio>
#include <ctime>

#include "bake/export/master.h"
#include "bake/export/unpack.h"
#include "bake/format/json.h"
#include "bake/preview/headless_gl.h"
#include "bake/runtime/device_runtime.h"
#include "bake/runtime/paged_lightmap.h"

namespace bake {
namespace {

constexpr int kRounds = 15;

template <class Work>
double secondsOf(const Work& work) {
    glFinish();
    const std::clock_t start = std::clock();
    work();
    glFinish();
    return double(std::clock() - start) / CLOCKS_PER_SEC;
}

double medianOf(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

void require(const DeviceRuntime& tiles, RuntimeFault fault) {
    if (fault != RuntimeFault::None) throw Error(tiles.message());
}

Json compare(PagedLightmap& points, DeviceRuntime& tiles, size_t light) {
    std::vector<double> pointSeconds;
    std::vector<double> tileSeconds;
    size_t receivers = 0;
    for (int round = 1; round <= kRounds; ++round) {
        const Vec3 color = Vec3::all(float(round) / kRounds);
        points.setLight(light, color);
        pointSeconds.push_back(secondsOf([&] { receivers = points.update(UpdatePattern::Full); }));
        require(tiles, tiles.setLight(light, color));
        tileSeconds.push_back(secondsOf([&] { require(tiles, tiles.update()); }));
    }
    // The directions are a second pass over the same points.
    const size_t passes = tiles.lighting().directional ? 2 : 1;
    return Json::object({{"light", tiles.lighting().lights[light]},
                         {"point_vertices", receivers * passes},
                         {"point_seconds", medianOf(pointSeconds)},
                         {"tile_draws", tiles.lastUpdate().draws},
                         {"tile_vertices", 4 * tiles.lastUpdate().texels / kTileSide / kTileSide},
                         {"tile_seconds", medianOf(tileSeconds)}});
}

void run(const Path& folder, const Path& exportFolder) {
    requireHeadlessGl();
    Journal journal;
    PagedLightmap points(readBakedFolder(folder, journal), ReceiverPass::Points);
    points.update(UpdatePattern::Full);
    const DeviceExport exported = loadDeviceExport(filesOfFolder(exportFolder, journal));
    DeviceRuntime tiles;
    require(tiles, tiles.load(exported.lighting, LightTarget::HalfFloats));
    for (size_t page = 0; page < exported.pages.size(); ++page)
        require(tiles, tiles.loadPage(page, exported.pages[page]));
    for (size_t light = 0; light < exported.lighting.lights.size(); ++light)
        std::puts(compare(points, tiles, light).dump(false).c_str());
}

}  // namespace
}  // namespace bake

int main(int count, char** words) try {
    if (count != 3) throw bake::Error("this needs a baked folder and its device export");
    bake::run(words[1], words[2]);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
