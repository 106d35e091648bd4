// Links bake::bake and bake::runtime from the installed package: it exports a folder, and draws both forms of it.
// usage: export_and_draw BAKED
#include <bake/export/device.h>
#include <bake/preview/headless_gl.h>
#include <bake/runtime/device_runtime.h>
#include <bake/runtime/paged_lightmap.h>

#include <cstdio>

constexpr unsigned kTexture2d = 0x0DE1;

int main(int count, char** words) try {
    if (count != 2) throw bake::Error("this needs a baked folder");
    bake::Journal journal;
    const bake::Master master = bake::readMaster(words[1], journal);
    const bake::DeviceExport exported = bake::packForDevice(master, bake::TextureFamily::Plain, journal);
    const int size = exported.lighting.pageSize;

    bake::requireHeadlessGl();
    bake::PagedLightmap points(master.baked);
    bake::DeviceRuntime tiles;
    if (tiles.load(exported.lighting) != bake::RuntimeFault::None ||
        tiles.loadPage(0, exported.pages.at(0)) != bake::RuntimeFault::None)
        throw bake::Error(tiles.message());
    points.setLight(0, bake::Vec3::all(8));
    tiles.setLight(0, bake::Vec3::all(8));
    points.update(bake::UpdatePattern::Full);
    tiles.update();

    const bake::Image wanted = bake::readTexture(points.page(0).texture(), kTexture2d, 0, size, size);
    const bake::Image drawn = bake::readTexture(tiles.page(0).lightmap, kTexture2d, 0, size, size);
    double light = 0;
    double error = 0;
    for (size_t texel = 0; texel < wanted.pixels.size(); ++texel) {
        const double right = wanted.pixels[texel].y * points.page(0).scale();
        light += right;
        // An export may fill the texels that nothing reads.
        if (right > 0) error += std::abs(drawn.pixels[texel].y * tiles.page(0).scale - right);
    }
    std::printf("the tiles are within %.2f%% of the points\n", 100 * error / light);
    return error < 0.02 * light ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
