#include "bake/lightmap/denoise.h"

#include "lightmap/baked.h"

namespace bake::test {
namespace {

TEST_CASE("the denoiser leaves a strong edge with no noise as it is") {
    Scene scene = floorScene();
    addSurface(scene, quad({0, 0.001f, -3}, {3, 0, 0}, {0, 0, 6}), matte({}));
    scene.nodes[1].marks.occluderOnly = true;
    CHECK(Baked(scene, {.sky = Image(8, 4, Vec3::all(1e4f))}).errorOn(0, [](Vec3 p, Vec3) {
        return Vec3::all(p.x < 0 ? 1e4f : 0);
    }) < 0.05);
}

/// A lamp in a small shade, on the axis of a round wall.
Scene roundRoom() {
    const auto around = [](float turns, float radius, float y) {
        return Vec3{radius * std::cos(2 * kPi * turns), y, radius * std::sin(2 * kPi * turns)};
    };
    Material plaster = grey();
    plaster.doubleSided = true;
    Scene scene;
    addSurface(scene, gridSurface(64, 1, [&](Vec2 uv) { return around(uv.x, 2, 2 * uv.y); }), plaster);
    addSurface(scene, floorAt(0, 4.2f), grey());
    addSurface(scene, gridSurface(16, 1, [&](Vec2 uv) { return around(uv.x, 0.1f * uv.y, 1.9f - 0.2f * uv.y); }),
               plaster);
    addLight(scene, {.position = {0, 1.8f, 0}, .intensity = Vec3::all(100)});
    return scene;
}

TEST_CASE("a lamp in a small shade lights the foot of a round wall evenly") {
    const Scene scene = roundRoom();
    float sum = 0, most = 0, count = 0;
    for (const auto& sample : Baked(scene, {.size = 128, .settings = {.cacheCells = 6000}}).samples(0, 40000)) {
        if (sample.position.y < 0.03f) {
            sum += sample.light.x;
            most = std::max(most, sample.light.x);
            ++count;
        }
    }
    CHECK(most / (sum / count) < 1.2);
}

TEST_CASE("a change in the last digits of a shade's light draws no other samples of it") {
    Scene nudged = roundRoom();
    nudged.lights[0].position.x += 2e-6f;
    const BakeOptions raw{.settings = {.cacheCells = 6000, .denoise = false}};
    const Image a = Baked(roundRoom(), raw).maps.staticLight, b = Baked(nudged, raw).maps.staticLight;
    int changed = 0;
    for (size_t i = 0; i < a.pixels.size(); ++i)
        changed += std::abs(a.pixels[i].x - b.pixels[i].x) > 1e-3f * a.pixels[i].x;
    CHECK(changed < 40);  // a hundredth of the texels: a few lie on the edge of its shadow
}

/// Every texel of every page lies on one flat chart.
Denoiser ofOneChart(TileGrid grid, bool wide = false) {
    Neighbours neighbours(grid);
    for (std::vector<uint8_t>& likeness : neighbours.likeness) std::ranges::fill(likeness, 255);
    return Denoiser(neighbours, wide);
}

/// Each channel of each texel from a function of its place.
Pages pagesOf(TileGrid grid, size_t channels, const std::function<float(TexelPlace, size_t)>& value) {
    Pages pages(grid, channels);
    for (TexelIndex texel = 0; texel < grid.texelCount(); ++texel) {
        const TexelPlace place = placeInTile(grid.cornerOf(tileOf(texel)), cellOf(texel));
        for (size_t channel = 0; channel < channels; ++channel) pages.set(texel, channel, value(place, channel));
    }
    return pages;
}

TEST_CASE("a patch of noise is filtered alike wherever it lies, so tiles leave no line") {
    constexpr int kPatch = 20;
    const TileGrid grid{96};
    const auto filteredAt = [&](int left, int top) {
        Pages light = pagesOf(grid, kColorChannels, [&](TexelPlace at, size_t) {
            const bool inside = at.x >= left && at.x < left + kPatch && at.y >= top && at.y < top + kPatch;
            return inside ? 2 * Random(uint64_t(at.x - left), uint64_t(at.y - top)).uniform() : 1;
        });
        ofOneChart(grid).apply(light, pagesOf(grid, 1, [](TexelPlace, size_t) { return 1 / 3.0f; }));
        std::vector<float> patch;
        patch.reserve(size_t{kPatch} * kPatch);
        for (int i = 0; i < kPatch * kPatch; ++i)
            patch.push_back(light.at(grid.indexOf({left + i % kPatch, top + i / kPatch}), 0));
        return patch;
    };
    const std::vector<float> patch = filteredAt(32, 32);
    CHECK((patch == filteredAt(41, 37)));
    CHECK(std::ranges::max(patch) < 1.3);
}

TEST_CASE("the wide filter leaves less noise on a slope than the usual one, and blurs no step") {
    constexpr int kSize = 384;
    constexpr float kVarianceOfUniform = 1 / 12.0f;
    const TileGrid grid{kSize};
    const auto exact = [](TexelPlace at) { return float(at.y) / kSize + (at.x < kSize / 2 ? 1.0f : 9.0f); };
    const auto errorAfter = [&](bool wide) {
        Pages light = pagesOf(grid, kColorChannels, [&](TexelPlace at, size_t) {
            return exact(at) + Random(uint64_t(at.x), uint64_t(at.y)).uniform() - 0.5f;
        });
        ofOneChart(grid, wide).apply(light, pagesOf(grid, 1, [&](TexelPlace, size_t) { return kVarianceOfUniform; }));
        const Pages wanted = pagesOf(grid, kColorChannels, [&](TexelPlace at, size_t) { return exact(at); });
        return relativeError(light.picture(0).pixels, wanted.picture(0).pixels);
    };
    const double wide = errorAfter(true);
    CHECK(wide < 0.85 * errorAfter(false));
    // Unfiltered it is 0.045. The noise that is left gives 0.002, and one pass across the step would add as much.
    CHECK(wide < 0.003);
}

TEST_CASE("a lone peak whose halves agree is a firefly among noisy texels, and a detail among quiet ones") {
    const TileGrid grid{32};
    const TexelIndex middle = grid.indexOf({16, 16});
    const auto peakAmong = [&](float deviation) {
        Pages light = pagesOf(grid, kColorChannels, [](TexelPlace, size_t) { return 1.0f; });
        Pages variance = pagesOf(grid, 1, [&](TexelPlace, size_t) { return square(deviation); });
        for (size_t channel = 0; channel < kColorChannels; ++channel) light.set(middle, channel, 2);
        variance.set(middle, 0, 0);
        ofOneChart(grid).apply(light, variance);
        return light.at(middle, 0);
    };
    CHECK(peakAmong(0.15f) == Approx(1).margin(0.05));
    CHECK(peakAmong(0.01f) == Approx(2).margin(0.01));
}

TEST_CASE("a signed channel is filtered with the colour's weights, and nothing passes between pages") {
    const TileGrid grid{32, 2};
    Pages light = pagesOf(grid, kColorChannels + 1, [](TexelPlace at, size_t channel) {
        const float value = at.page == 0 ? 2 * Random(uint64_t(at.x), uint64_t(at.y)).uniform() : 1.5f;
        return channel < kColorChannels ? value : -2 * value;
    });
    ofOneChart(grid).apply(light, pagesOf(grid, 1, [](TexelPlace, size_t) { return 0.3f; }));
    int wrong = 0;
    for (TexelIndex texel = 0; texel < grid.texelCount(); ++texel)
        wrong += light.at(texel, kColorChannels) == -2 * light.at(texel, 0) ? 0 : 1;
    CHECK(wrong == 0);
    // Unfiltered, the first page is off by a half.
    CHECK(relativeError(light.picture(0).pixels, Image(32, 32, Vec3::all(1)).pixels) < 0.1);
    CHECK(relativeError(light.picture(1).pixels, Image(32, 32, Vec3::all(1.5f)).pixels) == 0);
}

TEST_CASE("a layer that reaches one tile keeps its light, and takes no other tile") {
    const TileGrid grid{48};
    Pages light(grid, kColorChannels), variance(grid, 1);
    for (size_t channel = 0; channel < kColorChannels; ++channel) std::ranges::fill(light.plane(4, channel), 1.0f);
    std::ranges::fill(variance.plane(4, 0), 1.0f);
    ofOneChart(grid).apply(light, variance);
    CHECK(light.heldTiles() == std::vector<size_t>{4});
    CHECK(std::ranges::min(light.plane(4, 0)) == 1);
}

}  // namespace
}  // namespace bake::test
