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
    Tile tile;
    for (int i = 0; i < kTileSamples; ++i) {
        const Vec3 d = uniformDirection(random.uniform2(), -1);
        tile.x[i] = d.x, tile.y[i] = d.y, tile.z[i] = d.z;
    }
    const auto worstAgainst = [&](const auto& kernel) {
        float worst = 0;
        for (int i = 0; i < kTileSamples; ++i) {
            Vec3 sum;
            for (const SkyNode& node : nodes) {
                const float weight = kernel(std::max(dot(node.direction, {tile.x[i], tile.y[i], tile.z[i]}), 0.0f));
                sum += node.energy * weight;
            }
            worst = std::max(worst, relativeError({tile.red[i], tile.green[i], tile.blue[i]}, sum));
        }
        return worst;
    };
    onEveryVectorTarget([&] {
        convolveGgx(nodes, 0.2f, tile);
        CHECK(worstAgainst([](float c) { return c * square(0.04f / (0.52f - 0.48f * c)); }) < 2e-4);
        convolveCharlie(nodes, CharlieTable(2), 0, tile);
        CHECK(worstAgainst([](float c) { return c * square(1 - c); }) < 2e-4);
    });
}

TEST_CASE("a node with a variance weighs as the four points that it stands for") {
    const float step = 0.02f;
    std::vector<SkyNode> points;
    for (const Vec3 side : {Vec3{1, 1, 0}, {1, -1, 0}, {-1, 1, 0}, {-1, -1, 0}})
        points.push_back({normalize(Vec3{0, 0, 1} + side * step), 0, Vec3::all(0.25f)});
    Tile exact;
    for (int i = 0; i < kTileSamples; ++i)
        exact.x[i] = std::sin(0.01f * float(i)), exact.y[i] = 0, exact.z[i] = std::cos(0.01f * float(i));
    convolveGgx(points, 0.07f, exact);
    const auto worstWith = [&](float variance) {
        Tile tile = exact;
        convolveGgx(std::array{SkyNode{{0, 0, 1}, 0, {1, 1, 1}, variance}}, 0.07f, tile);
        float worst = 0;
        for (int i = 0; i < kTileSamples; ++i) worst = std::max(worst, std::abs(tile.red[i] / exact.red[i] - 1));
        return worst;
    };
    onEveryVectorTarget([&] { CHECK(worstWith(square(step)) < 0.01); });
    CHECK(worstWith(0) > 0.05);
}

TEST_CASE("a node that Charlie's horizon cuts through weighs as the strip of points that it stands for") {
    constexpr float kWidth = 0.03f, kExponent = 50;
    Tile tile;
    for (int i = 0; i < kTileSamples; ++i)
        tile.x[i] = 0.002f * float(i - 10), tile.y[i] = 0, tile.z[i] = std::sqrt(1 - square(tile.x[i]));
    const auto worstWith = [&](float nodeVariance, float texelVariance) {
        convolveCharlie(std::array{SkyNode{{1, 0, 0}, 0, {1, 1, 1}, nodeVariance}}, CharlieTable(kExponent),
                        texelVariance, tile);
        float worst = 0;
        for (int i = 0; i < kTileSamples; ++i) {
            float mean = 0;
            for (int point = 0; point < 100; ++point) {
                const float c = std::max(tile.x[i] + kWidth * (float(point) - 49.5f) / 100, 0.0f);
                mean += c * std::pow(1 - c, kExponent) / 100;
            }
            worst = std::max(worst, std::abs(tile.red[i] - mean));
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
            scale += ggx * (1 - fresnel), bias += ggx * fresnel;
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
