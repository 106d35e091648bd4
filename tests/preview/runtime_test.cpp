#include <GLES3/gl3.h>

#include "bake/ibl/prefilter.h"
#include "bake/image/equirect.h"
#include "bake/image/texel_codec.h"
#include "bake/preview/headless_gl.h"
#include "bake/runtime/device_prefilter.h"
#include "bake/runtime/dynamic_lightmap.h"
#include "bake/runtime/shadow_splits.h"
#include "lightmap/baked.h"
#include "support/seam.h"

namespace {

thread_local size_t allocations = 0;

}  // namespace

// Counts this thread's allocations, to show that a frame makes none.
void* operator new(size_t size) {
    ++allocations;
    return std::malloc(size);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t) noexcept { std::free(memory); }

namespace bake::test {
namespace {

void checkPass(ReceiverPass pass, double limit) {
    requireHeadlessGl();
    Scene scene = smallRoom();
    for (int i = 0; i < 6; ++i)
        addLight(scene, {.name = concat("lamp", i),
                         .position = {float(i) / 2 - 1.3f, 1.5f, 1},
                         .intensity = {1, 2, 3},
                         .range = 3});
    const Baked baked(scene, {.patterns = {{"lamp*"}}, .settings = {.samples = 8, .cacheCells = 300}});
    const Receivers& receivers = baked.maps.receivers;
    REQUIRE(std::ranges::any_of(receivers.batches, &ReceiverBatch::additive));
    DynamicLightmap lightmap(
        {encodeTexels({{64, 64}, 3, {asFloats(baked.maps.staticLight.pixels)}}, PixelFormat::Rgb9e5)}, receivers, pass);
    const auto shown = [&] {
        return mapPixels(readTexture(lightmap.texture(), GL_TEXTURE_2D, 0, 64, 64),
                         [&](Vec3 v) { return v * lightmap.scale(); })
            .pixels;
    };

    Random random(1);
    std::vector<Vec3> colors(7);
    for (size_t i = 0; i < 7; ++i)
        lightmap.setLight(i, colors[i] = {random.uniform(), random.uniform(), random.uniform()});
    Image wanted = baked.maps.staticLight;
    for (const ReceiverBatch& batch : receivers.batches) {
        for (const ReceiverRecord& record : std::span(receivers.records).subspan(batch.first, batch.count)) {
            for (size_t slot = 0; slot < batch.lights.size(); ++slot) {
                wanted.at(record.x, record.y) += decodeRgbm(record.rgbm[slot]) * colors[batch.lights[slot]] *
                                                 receivers.lights[batch.lights[slot]].range;
            }
        }
    }
    CHECK(lightmap.update() == receivers.records.size());
    CHECK(lightmap.update() == 0);
    const std::vector<Vec3> full = shown();
    CHECK(relativeError(full, wanted.pixels) < limit);

    for (const UpdatePattern pattern : {UpdatePattern::Checkerboard, UpdatePattern::Quarter, UpdatePattern::Auto}) {
        for (size_t i = 0; i < 7; ++i) lightmap.setLight(i, {});
        lightmap.update(UpdatePattern::Full);
        for (size_t i = 0; i < 7; ++i) {
            lightmap.setLight(i, colors[i]);
            lightmap.update(pattern);
        }
        CHECK((shown() == full) == (pattern == UpdatePattern::Auto));
        for (int frame = 0; frame < 3; ++frame) lightmap.update(pattern);
        CHECK((shown() == full));
    }
}

TEST_CASE("the point pass adds the receivers, and every pattern settles on the same picture") {
    checkPass(ReceiverPass::Points, 0.01);
    checkPass(ReceiverPass::Points8Bit, 0.03);
}

TEST_CASE("so does the compute pass", "[.compute]") { checkPass(ReceiverPass::Compute, 0.01); }

TEST_CASE("the schedule draws only what changed, picks its pattern by the rate, and allocates nothing") {
    UpdateSchedule schedule(
        {4, 1, {{"a"}, {"b"}}, {{0, 1, {0}, 0}, {1, 1, {1}, 0}, {2, 1, {1}, 0, true, 0}, {3, 1, {0}, 3}}});
    const size_t before = allocations, first = schedule.nextFrame().size();
    schedule.setLight(1, {});
    const size_t second = schedule.nextFrame().size();
    std::array<UpdatePattern, 3> patterns{schedule.pattern()};
    schedule.setLight(0, Vec3::all(0.97f));
    schedule.nextFrame();
    patterns[1] = schedule.pattern();
    schedule.setLight(0, Vec3::all(0.965f));
    schedule.nextFrame();
    patterns[2] = schedule.pattern();
    selectShadowSplits({}, std::array{ShadowSphere{}}, {}, {{-5, -5, -5}, {5, 5, 5}}, 512);
    const size_t made = allocations - before;
    CHECK((made == 0 && first == 3 && second == 2));
    CHECK(patterns == std::array{UpdatePattern::Full, UpdatePattern::Checkerboard, UpdatePattern::Quarter});
}

TEST_CASE("a sphere under a 140 degree spot gets over four times the texels, unless it is out of sight") {
    const ShadowLight spot{ShadowLight::Type::Spot, {0, 4, 0}, {0, -1, 0}, 70 * kPi / 180};
    const std::array spheres{ShadowSphere{{1, 0.5f, 0}, 0.7f}, ShadowSphere{{0, 0.5f, 9}, 0.2f},
                             ShadowSphere{{0, 7, -3}, 0.2f}};
    const ShadowSplits chosen = selectShadowSplits(
        spot, spheres, Frustum::looking({0, 2, 5}, {0, 0, -1}).clipFromWorld(), {{-10, 0, -10}, {10, 8, 10}}, 512);
    REQUIRE(chosen.count == 2);
    const auto across = [&](size_t split, float x) {
        const Vec4 clip = chosen.splits[split].clipFromWorld * Vec4{x, 0.5f, 0, 1};
        return clip.x / clip.w;
    };
    CHECK(std::max(std::abs(across(0, 1.7f)), std::abs(across(0, 0.3f))) < 1);
    CHECK((across(0, 1.7f) - across(0, 0.3f)) / (across(1, 1.7f) - across(1, 0.3f)) > 4);
    CHECK((isShadowSphereName("Shadow_Sphere.001") && !isShadowSphereName("shadow")));
}

TEST_CASE("the device's prefilter is near the tree's, and has a seam only if its frames are not turned") {
    requireHeadlessGl();
    const Image sky = skyOf(256, seamSky);
    Journal journal;
    const CubeMap exact = prefilter({sky}, {128, MipMapping::Filament}, journal).mips[2];
    std::vector<CubeMap> mips;
    TexelView view{{128, 128, 0, 6}};
    for (int size = 128; size > 0; size /= 2)
        view.levels.push_back(
            asFloats(mips.emplace_back(size == 128 ? cubeFromEquirect(sky, size) : resized(mips.back(), size)).texels));
    const GlObject source = uploadTexture(encodeTexels(view, PixelFormat::Rgba16f));
    const auto filtered = [&](int samples, bool turn) {
        const DevicePrefilter device({128, MipMapping::Filament, samples, turn});
        device.filterMip(source, 128, 2);
        CubeMap cube(32);
        for (int face = 0; face < 6; ++face)
            std::ranges::copy(readTexture(device.texture(), GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 2, 32, 32).pixels,
                              &cube.at({face, 0, 0}));
        return cube;
    };
    CHECK(relativeError(filtered(64, true).texels, exact.texels) < 0.03);
    CHECK(seamStrength(filtered(4, true), exact) < kSeamLimit);
    CHECK(seamStrength(filtered(4, false), exact) > kSeamLimit);
}

}  // namespace
}  // namespace bake::test
