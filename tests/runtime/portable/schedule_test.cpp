// Which tiles are drawn in which frame. Nothing here calls GLES.
#include <catch2/catch.hpp>

#include "bake/runtime/device_schedule.h"
#include "runtime/fixtures/made_export.h"

namespace bake::test {
namespace {

/// A page, or kMips plus a mip; then a tile's column and row.
using Tile = std::array<size_t, 3>;
constexpr size_t kMips = 100;

DeviceSchedule settledSchedule(bool eightBit = false) {
    const DeviceExport made = madeExport();
    DeviceSchedule schedule(made.lighting, eightBit);
    for (size_t page = 0; page < made.pages.size(); ++page)
        REQUIRE(schedule.addPage(page, made.pages[page].lightmap).tiles.size() == 9);
    REQUIRE(schedule.nextFrame().texels == 2 * kTilesOfProbe * kTileTexels);
    return schedule;
}

std::vector<Tile> tilesOf(const DeviceFrame& frame) {
    std::vector<Tile> tiles;
    for (const TileDraw& draw : frame.draws) {
        const size_t target = draw.index + (draw.target == TileDraw::Target::Page ? 0 : kMips);
        for (const TileInstance& tile : draw.tiles) tiles.push_back({target, tile.column, tile.row});
    }
    std::sort(tiles.begin(), tiles.end());
    return tiles;
}

std::vector<Tile> tilesOfLamp() {
    std::vector<Tile> tiles{{0, 0, 0}, {0, 0, 1}, {0, 0, 2}, {1, 0, 0}, {1, 0, 1}, {1, 0, 2}};
    for (size_t mip = 0; mip < 3; ++mip) {
        for (size_t column = 0; column < size_t{8} >> mip; ++column) {
            for (size_t row = 0; row < size_t{4} >> mip; ++row) tiles.push_back({kMips + mip, column, row});
        }
    }
    return tiles;
}

TEST_CASE("only the tiles of a light that has changed are drawn") {
    DeviceSchedule schedule = settledSchedule();
    CHECK(schedule.nextFrame().draws.empty());

    REQUIRE(schedule.setLight(kSign, {0.5f, 1, 1}));
    CHECK(tilesOf(schedule.nextFrame()) == std::vector<Tile>{{0, 0, 0}, {0, 1, 0}, {0, 2, 0}});

    REQUIRE(schedule.setLight(kSign, {0.5f, 1, 1}));
    REQUIRE(schedule.setLight(kLamp, {}));
    const DeviceFrame frame = schedule.nextFrame();
    CHECK(tilesOf(frame) == tilesOfLamp());
    CHECK(frame.draws.size() == 2 + 3);
    CHECK(frame.texels == (6 + kTilesOfProbe / 2) * kTileTexels);
    REQUIRE(frame.probes.size() == 1);
    CHECK(frame.probes[0].index == 0);
}

TEST_CASE("a tile that two changed lights reach is drawn once") {
    DeviceSchedule schedule = settledSchedule();
    REQUIRE(schedule.setLight(kSign, {}));
    REQUIRE(schedule.setLight(kLamp, {}));
    CHECK(tilesOf(schedule.nextFrame()).size() == tilesOfLamp().size() + 2);
}

TEST_CASE("a budget spreads the same tiles over frames, and even none makes progress") {
    const size_t budget = GENERATE(0U, 2 * kTileTexels, 5 * kTileTexels);
    DeviceSchedule schedule = settledSchedule();
    REQUIRE(schedule.setLight(kLamp, {}));
    std::vector<Tile> all;
    size_t frames = 0;
    do {
        const DeviceFrame frame = schedule.nextFrame(budget);
        const std::vector<Tile> tiles = tilesOf(frame);
        // A probe is not divided, so it has a frame to itself.
        CHECK(frame.texels <= (frame.probes.empty() ? std::max(budget, kTileTexels) : kTilesOfProbe / 2 * kTileTexels));
        all.insert(all.end(), tiles.begin(), tiles.end());
        ++frames;
    } while (schedule.waitingTexels() > 0 && frames < 100);
    std::sort(all.begin(), all.end());
    CHECK(all == tilesOfLamp());
    CHECK(frames > 2);
}

TEST_CASE("a lamp that never stops flickering starves no other light") {
    DeviceSchedule schedule = settledSchedule();
    REQUIRE(schedule.setLight(kSign, {}));
    REQUIRE(schedule.setLight(kTorch, {}));
    std::vector<Tile> all;
    // Once round the 5 + 3 tiles of the pages and the 2 probes.
    for (int frame = 0; frame < 10; ++frame) {
        REQUIRE(schedule.setLight(kLamp, Vec3::all(frame % 2 == 0 ? 0.5f : 0.6f)));
        for (const Tile& tile : tilesOf(schedule.nextFrame(kTileTexels))) all.push_back(tile);
    }
    for (const Tile& tile : {Tile{0, 2, 0}, Tile{1, 0, 2}, Tile{kMips, 7, 15}})
        CHECK(std::count(all.begin(), all.end(), tile) == 1);
}

TEST_CASE("a page that would clip takes a new scale, with all its tiles, whatever the budget") {
    const bool eightBit = GENERATE(false, true);
    DeviceSchedule schedule = settledSchedule(eightBit);
    const float before = schedule.scaleOf(0);
    const float otherBefore = schedule.scaleOf(1);
    REQUIRE(schedule.setLight(kSign, Vec3::all(1000)));
    CHECK(tilesOf(schedule.nextFrame(0)).size() == 9);
    CHECK(schedule.scaleOf(0) > before);
    CHECK(schedule.scaleOf(1) == otherBefore);
    CHECK(madeLight(0, 15, 15, schedule.colors()).x / schedule.scaleOf(0) <= (eightBit ? 1 : 6e4));
}

TEST_CASE("a probe that takes a new scale is drawn whole") {
    DeviceSchedule schedule = settledSchedule();
    REQUIRE(schedule.setLight(kLamp, Vec3::all(8)));
    CHECK(tilesOf(schedule.nextFrame()).size() == 6 + kTilesOfProbe);
}

TEST_CASE("past sixteen, probes lie in two columns, and each is drawn in its own cell") {
    DeviceLighting lighting{.lights = {"lamp"}, .reflections = DeviceReflections{std::vector<ReflectionProbe>(17)}};
    lighting.reflections->probes[5].tiles = {{.layer = 1}};
    for (size_t mip = 0; mip < 3; ++mip) {
        TiledImage& image = lighting.reflections->mips[mip];
        image = {2 * 128 >> mip, 9 * 128 >> mip};
        image.firstRecords.resize(image.tileCount() + 1);
    }
    DeviceSchedule schedule(lighting, true);
    CHECK(tilesOf(schedule.nextFrame()).size() == 17 * kTilesOfProbe);
    REQUIRE(schedule.setLight(0, {}));
    const std::vector<Tile> tiles = tilesOf(schedule.nextFrame());
    REQUIRE(tiles.size() == kTilesOfProbe);
    CHECK((tiles.front() == Tile{kMips, 8, 16} && tiles.back() == Tile{kMips + 2, 3, 5}));
}

TEST_CASE("a dropped page is not drawn, and nothing of it waits") {
    DeviceSchedule schedule = settledSchedule();
    REQUIRE(schedule.setLight(kSign, {}));
    CHECK(schedule.nextFrame(kTileTexels).texels == kTileTexels);
    CHECK(schedule.waitingTexels() == 2 * kTileTexels);
    schedule.dropPage(0);
    CHECK(schedule.waitingTexels() == 0);
    CHECK(schedule.nextFrame().draws.empty());
    CHECK(schedule.scaleOf(0) == 0);
}

TEST_CASE("a page that came in while a light was off is drawn again when the light returns") {
    DeviceSchedule schedule = settledSchedule();
    REQUIRE(schedule.setLight(kSign, {}));
    schedule.addPage(0, madeExport().pages[0].lightmap);
    REQUIRE(schedule.setLight(kSign, Vec3::all(1)));
    CHECK(tilesOf(schedule.nextFrame()).size() == 3);
}

}  // namespace
}  // namespace bake::test
