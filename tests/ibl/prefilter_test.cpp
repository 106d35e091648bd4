#include "bake/ibl/prefilter.h"

#include "bake/core/parallel.h"
#include "bake/core/sampling.h"
#include "bake/ibl/narrow_filter.h"
#include "bake/ibl/sky_division.h"
#include "bake/ibl/tree_filter.h"
#include "bake/image/equirect.h"
#include "support/fixtures.h"
#include "support/seam.h"

namespace bake::test {
namespace {

Prefiltered run(const Image& sky, const PrefilterSettings& settings) {
    Journal journal;
    return prefilter({sky}, settings, journal);
}

CubeMap byTree(const CubeMap& source, Lobe lobe, int size) { return TreeFilter(source).apply(lobe, size); }

double energyOf(const CubeMap& cube) {
    const Grid<float> angles = texelSolidAngles(cube.size);
    double energy = 0;
    for (size_t i = 0; i < cube.texels.size(); ++i)
        energy += cube.texels[i].y * angles.pixels[i % angles.pixels.size()];
    return energy;
}

struct Source {
    Vec3 direction, radiance;
    float area;
};

/// A point for each pixel, and a grid of them for one as bright as a sun.
std::vector<Source> sourcesOf(const Image& sky) {
    std::vector<Source> sources;
    for (int pixel = 0; pixel < sky.width * sky.height; ++pixel) {
        const int steps = sky.pixels[pixel].x > 100 ? 6 : 1;
        for (int i = 0; i < steps * steps; ++i) {
            const Vec2 at = Vec2{float(pixel % sky.width), float(int(pixel / sky.width))} +
                            Vec2{float(i % steps) + 0.5f, float(int(i / steps)) + 0.5f} / float(steps);
            const Vec3 direction = equirectDirection({at.x / float(sky.width), at.y / float(sky.height)});
            sources.push_back(
                {direction, sky.pixels[pixel], std::sqrt(1 - square(direction.y)) / float(steps * steps)});
        }
    }
    return sources;
}

/// A grid of directions in a texel, each with its share of the texel's solid angle in w.
std::vector<Vec4> directionsIn(CubeTexel texel, int size, int steps) {
    std::vector<Vec4> directions;
    float solid = 0;
    for (int i = 0; i < steps * steps; ++i) {
        const Vec3 point = cubePoint(texel, size,
                                     Vec2{float(i % steps) + 0.5f, float(int(i / steps)) + 0.5f} / float(steps)),
                   n = normalize(point);
        directions.push_back({n.x, n.y, n.z, std::pow(length(point), -3.0f)});
        solid += directions.back().w;
    }
    for (Vec4& direction : directions) direction.w /= solid;
    return directions;
}

/// Every source, weighted by the mean over the texel of the kernel as it is defined. The sun takes a finer grid, since
/// its horizon may cut through the texel.
Vec3 bruteForce(const std::vector<Source>& sources, Lobe lobe, CubeTexel texel, int size) {
    const double alpha2 = std::pow(lobe.roughness, 4);
    const std::vector<Vec4> coarse = directionsIn(texel, size, 4), fine = directionsIn(texel, size, 24);
    double red = 0, green = 0, blue = 0, total = 0;
    for (const auto& [l, radiance, area] : sources) {
        for (const Vec4& n : radiance.x > 100 ? fine : coarse) {
            const double c = n.x * l.x + n.y * l.y + n.z * l.z, root = (1 + alpha2) / 2 - c * (1 - alpha2) / 2;
            if (c <= 0) continue;
            const double weight =
                c * (lobe.kind == LobeKind::Ggx ? 1 / (root * root) : std::pow(1 - c, 0.5 / std::sqrt(alpha2))) * area *
                n.w;
            red += weight * radiance.x;
            green += weight * radiance.y;
            blue += weight * radiance.z;
            total += weight;
        }
    }
    return Vec3{float(red / total), float(green / total), float(blue / total)};
}

TEST_CASE("both lobes match brute force") {
    const Image sky = sunnySky(256, {0.5f, 0.6f, 0.3f}, 10);
    const std::vector<Source> sources = sourcesOf(sky);
    for (const LobeKind kind : {LobeKind::Ggx, LobeKind::Charlie}) {
        for (const auto& mip : {std::pair(0.3f, 32), {1.0f, 16}}) {
            const CubeMap cube = byTree(cubeFromEquirect(sky, 128), {kind, mip.first}, mip.second);
            for (size_t index = 17; index < cube.texels.size(); index += cube.texels.size() / 11) {
                INFO(int(kind) << " " << mip.first << " " << index);
                CHECK(relativeError(cube.texels[index],
                                    bruteForce(sources, {kind, mip.first}, cube.texelOf(index), cube.size)) < 0.012);
            }
        }
    }
}

TEST_CASE("the symmetries take the unlike tiles to every texel once, and move texels as they move directions") {
    constexpr int kSize = 32;
    Cube<int> visits(kSize);
    float worst = 0;
    for (const CubeTexel tile : unlikeTiles(kSize)) {
        for (const CubeSymmetry& symmetry : symmetriesOf(tile)) {
            for (int lane = 0; lane < kTileSamples; ++lane) {
                const CubeTexel texel = texelOfTile(tile, lane);
                ++visits.texels.at(symmetry.indices(kSize)(texel));
                const CubeTexel elsewhere{lane % 6, texel.x, texel.y};
                const CubeTexel landing = visits.texelOf(symmetry.indices(kSize)(elsewhere));
                worst = std::max(worst, length(cubePoint(landing, kSize) - symmetry(cubePoint(elsewhere, kSize))));
            }
        }
    }
    CHECK(visits.texels == Cube<int>(kSize, 1).texels);
    CHECK(worst == 0);
}

/// A noisy sky with bright texels at a face's corner, at its edge, in its middle, and where four tiles meet.
CubeMap starrySky(int size) {
    Random random(3);
    CubeMap sky(size);
    for (Vec3& texel : sky.texels) texel = {random.uniform(), random.uniform(), random.uniform()};
    for (const CubeTexel star :
         {CubeTexel{0, 0, 0}, {3, size - 1, size / 3}, {4, size / 2 + 3, size / 2 - 5}, {5, size / 4, size / 4}})
        sky.at(star) = {1e6f, 2e6f, 3e6f};
    return sky;
}

/// The mean over a grid in the texel of a sum over every texel of `sky`, with the kernel as it is defined.
Vec3 sumOverCube(const CubeMap& sky, double alpha, std::span<const Vec4> directions) {
    const Grid<float> angles = texelSolidAngles(sky.size);
    std::array<double, 4> sums{};
    for (size_t index = 0; index < sky.texels.size(); ++index) {
        const Vec3 light = cubeDirection(sky.texelOf(index), sky.size);
        double weight = 0;
        for (const Vec4& n : directions) {
            const double c = 1 - 0.5 * dot(n.xyz() - light, n.xyz() - light);
            const double root = (1 + alpha * alpha) / 2 - c * (1 - alpha * alpha) / 2;
            weight += n.w * std::max(c, 0.0) / (root * root);
        }
        weight *= angles.pixels[index % angles.pixels.size()];
        for (int channel = 0; channel < 3; ++channel) sums[channel] += weight * sky.texels[index][channel];
        sums[3] += weight;
    }
    return {float(sums[0] / sums[3]), float(sums[1] / sums[3]), float(sums[2] / sums[3])};
}

TEST_CASE("a narrow lobe matches brute force around stars, where near leaves give way to far nodes") {
    constexpr int kSize = 32;
    const auto [sourceSize, samples, alpha] = GENERATE(std::tuple(64, 64, 0.0125f), std::tuple(128, 64, 0.035f));
    REQUIRE(suitsNarrowBlur({kSize, samples}, sourceSize));
    const CubeMap sky = starrySky(sourceSize);
    const CubeMap cube = byTree(sky, {LobeKind::Ggx, std::sqrt(alpha)}, kSize);
    std::vector<CubeTexel> judged;
    for (int step = 0; step < 12; ++step) {
        // Away from each star, on its own face or on the next.
        judged.insert(judged.end(), {{0, step, step},
                                     {4, kSize - 1 - step, 0},
                                     {3, kSize - 1 - step, kSize / 3},
                                     {4, kSize / 2 - step, kSize / 2 - 2},
                                     {5, kSize / 4 - step / 2, kSize / 4 - (step + 1) / 2}});
    }
    for (const CubeTexel texel : judged) {
        INFO(sourceSize << ": " << texel.face << " " << texel.x << " " << texel.y);
        CHECK(relativeError(cube.at(texel), sumOverCube(sky, alpha, directionsIn(texel, kSize, samples / kSize))) <
              0.01);
    }
}

TEST_CASE("narrow and wide lobes keep a constant sky, and give the same bytes on any number of threads") {
    const Vec3 color{3, 2, 1};
    const CubeMap sky = starrySky(64);
    for (const float roughness : {0.05f, 0.15f, 0.5f}) {
        const Lobe lobe{LobeKind::Ggx, roughness};
        float worst = 0;
        for (const Vec3 texel : byTree(CubeMap(64, color), lobe, 32).texels)
            worst = std::max(worst, relativeError(texel, color));
        CHECK(worst < 1e-4);
        CubeMap alone, shared;
        withThreads(1, [&] { alone = byTree(sky, lobe, 32); });
        withThreads(5, [&] { shared = byTree(sky, lobe, 32); });
        CHECK(alone.texels == shared.texels);
    }
}

TEST_CASE("a constant sky is that constant in every texel, for every lobe and method") {
    const Vec3 color{3, 2, 1};
    CHECK(relativeError(byTree(CubeMap(64, color), {LobeKind::Charlie, 0.07f}, 16).texels, CubeMap(16, color).texels) <
          1e-4);
    for (const PrefilterSettings& settings : {PrefilterSettings{16},

                                              {8, MipMapping::Linear, LobeKind::Ggx, PrefilterMethod::Mis, {8}}}) {
        const Prefiltered result = run(Image(30, 15, color), settings);
        float worst = 0;
        for (const CubeMap& mip : result.mips) {
            for (const Vec3 texel : mip.texels) worst = std::max(worst, relativeError(texel, color));
        }
        CHECK(worst < 2e-4);
        CHECK(relativeError(evaluateSh(result.sh, normalize({1, 2, 3})), color) < 1e-4);
    }
}

TEST_CASE("a sun of one pixel, far past half floats, has its energy in every mip") {
    const Prefiltered result = run(sunnySky(1024, {1, 1, 1}, 1e5f), {256});
    for (const CubeMap& mip : result.mips) CHECK(energyOf(mip) == Approx(1e5).epsilon(0.008));
}

TEST_CASE("harmonics of a small light stay positive and keep their mean, and a smooth sky's are exact") {
    const IrradianceSh sh = run(sunnySky(128, {1, 0.3f, 0.2f}, 1e6f), {4}).sh;
    float lowest = INFINITY;
    for (const Vec3 normal : skyOf(200, [](Vec3 d) { return d; }).pixels)
        lowest = std::min(lowest, evaluateSh(sh, normal).x);
    CHECK(lowest >= 0);
    CHECK(lowest < 0.02 * sh[0].x);
    CHECK(sh[0].x == Approx(1e6 / (4 * kPi)).epsilon(0.002));

    // The cosine lobe keeps 2/3 of the first band and 1/4 of the second.
    const auto bands = [](Vec3 d, float first, float second) {
        return Vec3::all(2 + first * (d.x - d.y / 2) + second * (d.x * d.z + d.y * d.y - 1 / 3.0f));
    };
    const IrradianceSh smooth = run(skyOf(256, [&](Vec3 d) { return bands(d, 1, 1); }), {4}).sh;
    for (const Vec3 n : {normalize({1, 2, 3}), Vec3{0, -1, 0}, normalize({-2, 0, 1})})
        CHECK(relativeError(evaluateSh(smooth, n), bands(n, 2 / 3.0f, 0.25f)) < 1e-3);
}

TEST_CASE("a light on an edge, a corner, a pole or the centre of +X blurs to a round spot, and turns with the sky") {
    for (const Vec3 place : {normalize({1, 0, 1}), normalize({1, 1, 1}), Vec3{0, 1, 0}, Vec3{1, 0, 0}}) {
        const Image sky = skyOf(256, [&](Vec3 d) { return Vec3::all(std::exp(200 * (dot(d, place) - 1))); });
        const CubeMap cube = byTree(cubeFromEquirect(sky, 64), {LobeKind::Ggx, 0.33f}, 16);
        // Around a ring, the blurred light's centre of mass stays on the light, whichever faces it spans.
        const Grid<float> angles = texelSolidAngles(cube.size);
        Vec3 centre;
        for (size_t i = 0; i < cube.texels.size(); ++i)
            centre += cubeDirection(cube.texelOf(i), cube.size) *
                      (cube.texels[i].x * angles.pixels[i % angles.pixels.size()]);
        CHECK(length(normalize(centre) - place) < 2e-3);
        CHECK(relativeError(byTree(cubeFromEquirect(sky, 64, 0.25), {LobeKind::Ggx, 0.33f}, 16).texels,
                            reoriented(cube, false, 1).texels) < 1e-3);
    }
}

TEST_CASE("mis converges to the tree") {
    const Image sky = sunnySky(256, {0.5f, 0.6f, 0.3f}, 10);
    for (const LobeKind kind : {LobeKind::Ggx, LobeKind::Charlie}) {
        const CubeMap source = cubeFromEquirect(sky, 128), exact = byTree(source, {kind, 0.5f}, 4);
        const auto errorWith = [&](int samples) {
            return relativeError(filterBySampling(source, {kind, 0.5f}, 4, {samples}).texels, exact.texels);
        };
        CHECK(errorWith(2048) < 0.008);
        CHECK(errorWith(2048) < errorWith(8) / 4);
    }
}

TEST_CASE("mis has a seam across +X only if its frames are not turned") {
    const Image sky = skyOf(256, seamSky);
    const CubeMap exact = run(sky, {128, MipMapping::Filament}).mips[2], source = cubeFromEquirect(sky, 128);
    const auto seam = [&](bool turn) {
        return seamStrength(
            filterBySampling(source, {LobeKind::Ggx, roughnessOfMip(MipMapping::Filament, 128, 2)}, 32, {2, turn}),
            exact);
    };
    CHECK(seam(true) < kSeamLimit);
    CHECK(seam(false) > kSeamLimit);
}

}  // namespace
}  // namespace bake::test
