// What DeviceRuntime draws, against light that is known on paper.
#include <catch2/catch.hpp>

#include "runtime/fixtures/made_export.h"
#include "runtime/mesa.h"

namespace bake::test {
namespace {

constexpr std::array<Vec3, kMadeLights> kEvening{{{1.2f, 0.5f, 0.1f}, {0, 0, 0}, {0.3f, 0.3f, 1.5f}}};

std::vector<Vec4> picturesOf(const DeviceRuntime& runtime) {
    std::vector<Vec4> all = texelsOf(runtime.shared().reflections, kReflectionTileSide, 2 * kReflectionTileSide);
    for (size_t page = 0; page < runtime.lighting().pageCount; ++page) {
        for (const unsigned texture : {runtime.page(page).lightmap, runtime.page(page).direction}) {
            for (const Vec4& texel : texelsOf(texture, kMadePageSize, kMadePageSize)) all.push_back(texel);
        }
    }
    return all;
}

TEST_CASE("pages and reflections hold the sum of their layers, in each target and at any strength") {
    const Mesa mesa;
    // A step of blue is 1 / 32 in packed floats. One of sRGB is 4% at the dimmest light here, 1 / 32 of the scale.
    const auto [target, limit] =
        GENERATE(std::pair(LightTarget::HalfFloats, kHalfFloatError), std::pair(LightTarget::PackedFloats, 0.035f),
                 std::pair(LightTarget::Srgb8, 0.04f));
    DeviceRuntime runtime = runtimeOf(madeExport(), target);
    const auto check = [&, wanted = limit](float strength) {
        CAPTURE(int(runtime.target()), strength);
        for (size_t page = 0; page < 3; ++page) CHECK(errorOfMadePage(runtime, page) < wanted);
        CHECK(errorOfMadeReflections(runtime) < wanted);
    };
    check(1);
    // Eight bits cannot hold a lamp and a static light that are far apart.
    const bool floats = target != LightTarget::Srgb8;
    for (const float strength : floats ? std::vector{1.0f, 10.0f, 5e5f, 0.001f, 0.0f} : std::vector{1.0f, 3.0f, 0.0f}) {
        std::array colors = kEvening;
        for (Vec3& color : colors) color *= strength;
        setLights(runtime, colors);
        REQUIRE(runtime.update() == RuntimeFault::None);
        check(strength);
    }
}

TEST_CASE("a page's directions follow its lights, and its mask is its own") {
    const Mesa mesa;
    DeviceRuntime runtime = runtimeOf(madeExport());
    const std::array colors{Vec3{4, 2, 1}, Vec3{0, 3, 0}};
    setLights(runtime, colors);
    REQUIRE(runtime.update() == RuntimeFault::None);
    const std::vector<Vec4> leans = evaluate("vec4(bake_lean(texelFetch(source, p, 0)), 0.0)", kMadePageSize,
                                             kMadePageSize, GL_TEXTURE_2D, runtime.page(0).direction);
    // A step is 1 / 127, and the longest part of a lean here is over 0.4.
    CHECK(worstError(leans, 1, kMadePageSize, [&](int x, int y) { return madeLean(0, x, y, runtime.colors()); }) <
          0.02);
    CHECK(texelsOf(runtime.page(2).shadowmask, kMadePageSize, kMadePageSize).back().w == Approx(0.4));
}

TEST_CASE("an update writes the tiles of the changed light, and no other texel") {
    const Mesa mesa;
    DeviceRuntime runtime = runtimeOf(madeExport());
    const std::vector<Vec4> marks(size_t{kMadePageSize} * kMadePageSize, {7, 7, 7, 7});
    glBindTexture(GL_TEXTURE_2D, runtime.page(0).lightmap);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kMadePageSize, kMadePageSize, GL_RGBA, GL_FLOAT, marks.data());
    REQUIRE(runtime.setLight(kSign, {0, 1, 0}) == RuntimeFault::None);
    REQUIRE(runtime.update() == RuntimeFault::None);
    const PageTextures page = runtime.page(0);
    const auto wanted = [&](int x, int y) {
        return y < kTileSide ? madeLight(0, x, y, runtime.colors()) : Vec3::all(7 * page.scale);
    };
    CHECK(worstError(texelsOf(page.lightmap, kMadePageSize, kMadePageSize), page.scale, kMadePageSize, wanted) <
          kHalfFloatError);
}

TEST_CASE("under a budget, lights that change in mid-work end in the same picture") {
    const Mesa mesa;
    DeviceRuntime atOnce = runtimeOf(madeExport());
    setLights(atOnce, kEvening);
    REQUIRE(atOnce.update() == RuntimeFault::None);

    DeviceRuntime spread = runtimeOf(madeExport());
    for (int frame = 0; frame < 7; ++frame) {
        REQUIRE(spread.setLight(size_t(frame) % kMadeLights, Vec3::all(0.1f * float(frame))) == RuntimeFault::None);
        REQUIRE(spread.update(2 * kTileTexels) == RuntimeFault::None);
    }
    setLights(spread, kEvening);
    REQUIRE(spread.update(2 * kTileTexels) == RuntimeFault::None);
    CHECK((picturesOf(spread) != picturesOf(atOnce)));
    for (int frame = 0; frame < 10; ++frame) REQUIRE(spread.update(2 * kTileTexels) == RuntimeFault::None);
    CHECK(spread.lastUpdate().waitingTexels == 0);
    CHECK((picturesOf(spread) == picturesOf(atOnce)));
}

TEST_CASE("a page that is loaded late has the present colours, and a dropped one is gone") {
    const Mesa mesa;
    const DeviceExport made = madeExport();
    DeviceRuntime runtime = runtimeOf(made);
    const PageTextures dropped = runtime.page(0);
    runtime.dropPage(0);
    for (const unsigned texture : {dropped.lightmap, dropped.direction, dropped.shadowmask})
        CHECK(glIsTexture(texture) == GL_FALSE);

    setLights(runtime, kEvening);
    REQUIRE(runtime.update() == RuntimeFault::None);
    CHECK(errorOfMadePage(runtime, 1) < kHalfFloatError);
    REQUIRE(runtime.loadPage(0, made.pages[0]) == RuntimeFault::None);
    CHECK(errorOfMadePage(runtime, 0) < kHalfFloatError);
}

TEST_CASE("more lights and records than a row of their tables holds are all found") {
    const Mesa mesa;
    constexpr uint32_t kLights = 2100;
    DeviceExport made = madeExport();
    made.lighting = {.lights = std::vector<std::string>(kLights), .pageCount = 1, .pageSize = kTileSide};
    TiledImage image{kTileSide, kTileSide, 1, {0, kLights}, {}, made.pages[0].lightmap.lightPool};
    for (uint32_t light = 0; light < kLights; ++light) image.records.push_back(TileRecord::of(1 + light, {}, {}, {}));
    made.pages = {{image}};
    DeviceRuntime runtime = runtimeOf(made);
    std::vector<Vec3> colors(kLights);
    // The vertex shader hands on the first four records, and the fragment shader fetches the rest.
    colors[3] = {1, 0, 0};
    colors[4] = {0, 0, 1};
    colors[2046] = {1, 0, 0};
    colors[2047] = {0, 0.5f, 0};
    colors.back() = {0, 0, 0.25f};
    setLights(runtime, colors);
    REQUIRE(runtime.update() == RuntimeFault::None);
    CHECK(worstError(texelsOf(runtime.page(0).lightmap, kTileSide, kTileSide), runtime.page(0).scale, kTileSide,
                     [](int, int) {
                         return Vec3{2, 0.5f, 1.25f};
                     }) < kHalfFloatError);
}

}  // namespace
}  // namespace bake::test
