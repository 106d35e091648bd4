#include "bake/ibl/kernels.h"

#include "bake/core/sampling.h"
#include "bake/ibl/fgd.h"
#include "support/fixtures.h"
#include "support/vector_targets.h"

namespace bake::test {
namespace {

TEST_CASE("the convolution kernels match their plain twins") {
    Random random(1);
    std::vector<SkyNode> nodes(301);
    for (SkyNode& node : nodes)
        node = {uniformDirection(random.uniform2(), -1),
                random.uniform(),
                {random.uniform(), random.uniform(), random.uniform()}};
    TileVectors tile, sums;
    for (int i = 0; i < kTileSamples; ++i) tile.set(i, uniformDirection(random.uniform2(), -1));
    const auto worstAgainst = [&](const auto& kernel) {
        float worst = 0;
        for (int i = 0; i < kTileSamples; ++i) {
            Vec3 sum;
            for (const SkyNode& node : nodes) {
                const float weight = kernel(std::max(dot(node.direction, tile[i]), 0.0f));
                sum += node.energy * weight;
            }
            worst = std::max(worst, relativeError(sums[i], sum));
        }
        return worst;
    };
    onEveryVectorTarget([&] {
        convolveGgx(nodes, 0.2f, tile, sums);
        CHECK(worstAgainst([](float c) { return c * square(0.04f / (0.52f - 0.48f * c)); }) < 2e-4);
        convolveCharlie(nodes, CharlieTable(2), 0, tile, sums);
        CHECK(worstAgainst([](float c) { return c * square(1 - c); }) < 2e-4);
    });
}

TEST_CASE("a node with a variance weighs as the four points that it stands for") {
    const float step = 0.02f;
    std::vector<SkyNode> points;
    for (const Vec3 side : {Vec3{1, 1, 0}, {1, -1, 0}, {-1, 1, 0}, {-1, -1, 0}})
        points.push_back({normalize(Vec3{0, 0, 1} + side * step), 0, Vec3::all(0.25f)});
    TileVectors tile, exact, sums;
    for (int i = 0; i < kTileSamples; ++i) tile.set(i, {std::sin(0.01f * float(i)), 0, std::cos(0.01f * float(i))});
    convolveGgx(points, 0.07f, tile, exact);
    const auto worstWith = [&](float variance) {
        convolveGgx(std::array{SkyNode{{0, 0, 1}, 0, {1, 1, 1}, variance}}, 0.07f, tile, sums);
        float worst = 0;
        for (int i = 0; i < kTileSamples; ++i) worst = std::max(worst, std::abs(sums.x[i] / exact.x[i] - 1));
        return worst;
    };
    onEveryVectorTarget([&] { CHECK(worstWith(square(step)) < 0.01); });
    CHECK(worstWith(0) > 0.05);
}

/// GGX as it is defined, with the constant factor that kernels.h gives it.
double narrowWeight(Vec3 a, Vec3 b, double alpha) {
    const double cosine = 1 - 0.5 * dot(a - b, a - b), alpha2 = alpha * alpha;
    return std::max(cosine, 0.0) * std::pow((1 - alpha2) / 4 / ((1 + alpha2) / 2 - cosine * (1 - alpha2) / 2), 2);
}

TEST_CASE("near leaves are weighed and added as their plain twin does it") {
    constexpr float kAlpha = 0.01f;
    Random random(2);
    std::vector<SkyNode> leaves(37);
    std::vector<Vec3> radiances;
    for (SkyNode& leaf : leaves) {
        leaf = {uniformDirection(random.uniform2(), 0.99f), random.uniform()};
        radiances.push_back({random.uniform(), random.uniform(), random.uniform()});
    }
    std::vector<TileSamples> samples(3);
    std::vector<Vec3> expected(kTileSamples, Vec3{1, 2, 3});
    for (TileSamples& sample : samples) {
        for (int lane = 0; lane < kTileSamples; ++lane) {
            sample.directions.set(lane, uniformDirection(random.uniform2(), lane % 2 == 0 ? 0.99f : -1));
            sample.shares[lane] = random.uniform();
            for (size_t i = 0; i < leaves.size(); ++i) {
                const auto weight = float(narrowWeight(sample.directions[lane], leaves[i].direction, kAlpha));
                expected[lane] += radiances[i] * (weight * sample.shares[lane] * leaves[i].solidAngle);
            }
        }
    }
    onEveryVectorTarget([&] {
        std::vector<TileWeights> weights(leaves.size());
        TileVectors sums;
        for (int lane = 0; lane < kTileSamples; ++lane) sums.set(lane, {1, 2, 3});
        weighGgx(leaves, kAlpha, samples, weights);
        addWeighted(radiances, weights, sums);
        float worst = 0;
        for (int lane = 0; lane < kTileSamples; ++lane)
            worst = std::max(worst, relativeError(sums[lane], expected[lane]));
        CHECK(worst < 1e-5);
    });
}

TEST_CASE("a far node's mean over a slanted texel is that of a grid of points in both") {
    constexpr float kAlpha = 0.004f, kSide = 0.01f, kStep = 0.002f;
    constexpr int kSteps = 16;
    const Vec3 across{kSide, 0, 0}, down{kSide / 2, 0.866f * kSide, 0}, energy{1, 2, 3};
    TileTexels texels;
    std::vector<Vec3> expected(kTileSamples);
    for (int lane = 0; lane < kTileSamples; ++lane) {
        // All round the node, from three to six texels away.
        const float turn = 2.4f * float(lane), distance = kSide * (3 + 3 * float(lane) / kTileSamples);
        const Vec3 centre = normalize({distance * std::cos(turn), distance * std::sin(turn), 1});
        texels.centres.set(lane, centre);
        texels.across.set(lane, across);
        texels.down.set(lane, down);
        for (int i = 0; i < kSteps * kSteps; ++i) {
            const auto offset = [](int step) { return (float(step) + 0.5f) / kSteps - 0.5f; };
            const Vec3 inside = normalize(centre + across * offset(i % kSteps) + down * offset(i / kSteps));
            for (const Vec3 side : {Vec3{1, 1, 0}, {1, -1, 0}, {-1, 1, 0}, {-1, -1, 0}}) {
                const double weight = narrowWeight(inside, normalize(Vec3{0, 0, 1} + side * kStep), kAlpha);
                expected[lane] += energy * float(weight / (4 * kSteps * kSteps));
            }
        }
    }
    const auto worstWith = [&](const TileTexels& shapes, float variance) {
        TileVectors sums;
        convolveGgxOverTexels(std::array{SkyNode{{0, 0, 1}, 0, energy, variance}}, kAlpha, shapes, sums);
        float worst = 0;
        for (int lane = 0; lane < kTileSamples; ++lane)
            worst = std::max(worst, relativeError(sums[lane], expected[lane]));
        return worst;
    };
    onEveryVectorTarget([&] { CHECK(worstWith(texels, square(kStep)) < 0.012); });
    CHECK(worstWith(texels, 0) > 0.025);
    CHECK(worstWith({texels.centres}, square(kStep)) > 0.06);
}

TEST_CASE("a node that Charlie's horizon cuts through weighs as the strip of points that it stands for") {
    constexpr float kWidth = 0.03f, kExponent = 50;
    TileVectors tile, sums;
    for (int i = 0; i < kTileSamples; ++i) {
        const float x = 0.002f * float(i - 10);
        tile.set(i, {x, 0, std::sqrt(1 - square(x))});
    }
    const auto worstWith = [&](float nodeVariance, float texelVariance) {
        convolveCharlie(std::array{SkyNode{{1, 0, 0}, 0, {1, 1, 1}, nodeVariance}}, CharlieTable(kExponent),
                        texelVariance, tile, sums);
        float worst = 0;
        for (int i = 0; i < kTileSamples; ++i) {
            float mean = 0;
            for (int point = 0; point < 100; ++point) {
                const float c = std::max(tile.x[i] + kWidth * (float(point) - 49.5f) / 100, 0.0f);
                mean += c * std::pow(1 - c, kExponent) / 100;
            }
            worst = std::max(worst, std::abs(sums.x[i] - mean));
        }
        return worst * kExponent * std::exp(1.0f);  // as a share of the ring's height
    };
    const float variance = square(kWidth) / 12;
    onEveryVectorTarget([&] { CHECK(std::max(worstWith(variance, 0), worstWith(0, variance)) < 0.06); });
    CHECK(worstWith(0, 0) > 0.25);
}

/// Sums each lobe's definition over a grid of light directions.
Vec3 integrateByGrid(double nDotV, double roughness) {
    constexpr int kSteps = 400;
    const double alpha2 = std::pow(roughness, 4), power = 1 / (roughness * roughness), pi = kPi;
    double scale = 0, bias = 0, sheen = 0;
    for (int i = 0; i < kSteps; ++i) {
        for (int j = 0; j < kSteps; ++j) {
            const double nDotL = (i + 0.5) / kSteps,
                         vDotL = nDotL * nDotV + std::sqrt((1 - nDotL * nDotL) * (1 - nDotV * nDotV)) *
                                                     std::cos(pi * (j + 0.5) / kSteps);
            const double vDotH = std::sqrt((1 + vDotL) / 2), nDotH = (nDotL + nDotV) / (2 * vDotH),
                         weight = nDotL * 2 * pi / kSteps / kSteps;
            const double visibility = 0.5 / (nDotL * std::sqrt(nDotV * nDotV * (1 - alpha2) + alpha2) +
                                             nDotV * std::sqrt(nDotL * nDotL * (1 - alpha2) + alpha2));
            const double ggx = alpha2 / (pi * std::pow(nDotH * nDotH * (alpha2 - 1) + 1, 2)) * visibility * weight,
                         fresnel = std::pow(1 - vDotH, 5);
            scale += ggx * (1 - fresnel);
            bias += ggx * fresnel;
            sheen += (2 + power) * std::pow(std::max(1 - nDotH * nDotH, 0.0), power / 2) /
                     (8 * pi * (nDotL + nDotV - nDotL * nDotV)) * weight;
        }
    }
    return {float(scale), float(bias), float(sheen)};
}

TEST_CASE("the FGD table matches brute force, and a mirror's Fresnel term") {
    std::vector<std::tuple<int, int, Vec3>> cases;
    for (const int x : {3, 12, 30}) {
        for (const int y : {10, 19, 31}) cases.emplace_back(x, y, integrateByGrid((x + 0.5) / 32, (y + 0.5) / 32));
    }
    onEveryVectorTarget([&] {
        const Image table = bakeFgdTable(32);
        for (const auto& known : cases)
            CHECK(maxComponent(abs(table.at(std::get<0>(known), std::get<1>(known)) - std::get<2>(known))) < 1e-3);
        CHECK(table.at(8, 0).y == Approx(std::pow(1 - 8.5 / 32, 5)).margin(2e-4));
        CHECK(table.at(8, 0).x + table.at(8, 0).y == Approx(1).margin(2e-4));
    });
}

}  // namespace
}  // namespace bake::test
