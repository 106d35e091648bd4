// The chi-square test itself, and the maps that every sampler is built on.
#include "bake/core/ggx.h"
#include "support/chi_square.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

Vec3 drawCosine(Random& random) { return cosineDirection(random.uniform2()); }
double cosineDensity(Vec3 direction) { return std::max(direction.z, 0.0f) / kPi; }

TEST_CASE("the chi-square test gives the chances of the tables") {
    // 3.841 with one degree of freedom, and 5.991 with two, are the 5% points. So is 7.815 with three.
    const auto chanceOf = [](double statistic, size_t cells) {
        const std::vector<double> expected(cells, 1000);
        std::vector<double> observed = expected;
        observed[0] += std::sqrt(500 * statistic);
        observed[1] -= std::sqrt(500 * statistic);
        return chiSquare(observed, expected).chance;
    };
    CHECK(chanceOf(3.841, 2) == Approx(0.05).epsilon(1e-3));
    CHECK(chanceOf(5.991, 3) == Approx(0.05).epsilon(1e-3));
    CHECK(chanceOf(7.815, 4) == Approx(0.05).epsilon(1e-3));
    CHECK(chanceOf(135.807, 101) == Approx(0.01).epsilon(1e-3));
}

TEST_CASE("the chi-square test fails wrong samplers") {
    const auto tooSteep = [](Vec3 d) { return 2.2 * std::pow(std::max(d.z, 0.0f), 1.2) / (2 * kPi); };
    CHECK_FALSE(chiSquareOnSphere(drawCosine, tooSteep));
    CHECK_FALSE(chiSquareOnSphere(drawCosine, [](Vec3 d) { return 1.02 * cosineDensity(d); }));
    CHECK_FALSE(chiSquareOnSphere(drawCosine, [](Vec3 d) { return 0.98 * cosineDensity(d); }));
    CHECK_FALSE(chiSquareOnSphere(drawCosine, [](Vec3) { return NAN; }));

    const auto leavesAGap = [](Random& r) { return cosineDirection({r.uniform(), 0.97f * r.uniform()}); };
    const auto strays = [](Random& r) { return drawCosine(r) * (r.below(100) == 0 ? -1.0f : 1.0f); };
    const auto losesSome = [](Random& r) { return r.below(100) == 0 ? std::nullopt : std::optional(drawCosine(r)); };
    CHECK_FALSE(chiSquareOnSphere(leavesAGap, cosineDensity));
    CHECK_FALSE(chiSquareOnSphere(strays, cosineDensity));
    CHECK_FALSE(chiSquareOnSphere(losesSome, cosineDensity));
    CHECK(chiSquareOnSphere(losesSome, [](Vec3 d) { return 0.99 * cosineDensity(d); }));
    CHECK_FALSE(chiSquareOnSphere([](Random& r) { return drawCosine(r) * 1.1f; }, cosineDensity));

    const auto coin = [](Random& random) { return size_t{random.below(2)}; };
    CHECK_FALSE(chiSquareOfChoices(coin, std::vector{0.47, 0.53}));
    CHECK_FALSE(chiSquareOfChoices(coin, std::vector{1.0, 0.0}));
}

TEST_CASE("random numbers are uniform, alone, in pairs and from seed to seed") {
    const auto even = [](Vec2) { return 1.0; };
    CHECK(chiSquareOfChoices([](Random& random) { return size_t{random.below(7)}; }, std::vector(7, 1.0 / 7)));
    CHECK(chiSquareOnSquare([](Random& random) { return random.uniform2(); }, even));
    uint64_t seed = 0;
    const auto neighbours = [&](Random&) {
        ++seed;
        return Vec2{Random(seed, 0).uniform(), Random(seed, 1).uniform()};
    };
    CHECK(chiSquareOnSquare(neighbours, even));
}

TEST_CASE("a shifted lattice is uniform for any count") {
    for (const uint32_t count : {1u, 3u, 16u}) {
        const auto draw = [&](Random& random) {
            const uint32_t index = random.below(count);
            return latticePoint(index, count, random.uniform2());
        };
        CHECK(chiSquareOnSquare(draw, [](Vec2) { return 1.0; }));
    }
}

TEST_CASE("cosine, cap and triangle maps have their densities") {
    CHECK(chiSquareOnSphere(drawCosine, cosineDensity));
    for (const Vec3 normal : {Vec3{0, 0, -1}, normalize(Vec3{1, -2, 0.5f})}) {
        CHECK(chiSquareOnSphere([&](Random& random) { return Frame::around(normal).toWorld(drawCosine(random)); },
                                [&](Vec3 d) { return std::max(dot(d, normal), 0.0f) / kPi; }));
    }
    for (const float minCosine : {-1.0f, 0.0f, 0.7f}) {
        CHECK(chiSquareOnSphere([&](Random& random) { return uniformDirection(random.uniform2(), minCosine); },
                                [&](Vec3 d) { return d.z >= minCosine ? 1 / (2 * kPi * (1 - minCosine)) : 0; }));
    }
    CHECK(chiSquareOnSquare([](Random& random) { return uniformBarycentrics(random.uniform2()); },
                            [](Vec2 weights) { return weights.x + weights.y <= 1 ? 2.0 : 0.0; }));
}

TEST_CASE("GGX draws visible normals, and weighs them by the masking that is left") {
    for (const float alpha : {0.15f, 0.5f, 1.0f}) {
        for (const float cosine : {1.0f, 0.6f, 0.1f}) {
            INFO("alpha " << alpha << ", n.v " << cosine);
            const Vec3 view = directionAt(cosine, 0.1f);
            // Walter et al. 2007, in angles.
            const auto tangent2 = [](Vec3 d) { return 1 / std::pow(double(d.z), 2) - 1; };
            const auto lambda = [&](Vec3 d) { return (std::sqrt(1 + square(alpha) * tangent2(d)) - 1) / 2; };
            const auto distribution = [&](Vec3 h) {
                return square(alpha) / (kPi * std::pow(h.z, 4) * std::pow(square(alpha) + tangent2(h), 2));
            };
            const auto visible = [&](Vec3 h) {
                return h.z > 0 ? distribution(h) * std::max(dot(view, h), 0.0f) / (view.z * (1 + lambda(view))) : 0;
            };
            CHECK(chiSquareOnSphere([&](Random& random) { return sampleGgx(view, alpha, random.uniform2()).half; },
                                    visible, {.rows = 24}, {.minCosine = 0}));

            for (uint32_t i = 0; i < 8; ++i) {
                const GgxSample sample = sampleGgx(view, alpha, latticePoint(i, 8));
                const double masking = (1 + lambda(view)) / (1 + lambda(view) + lambda(sample.light));
                CHECK(sample.weight == Approx(sample.light.z > 0 ? masking : 0).epsilon(1e-3));
                CHECK(ggxDistribution(sample.half, alpha) == Approx(distribution(sample.half)).epsilon(1e-3));
                CHECK(relativeError(normalize(view + sample.light), sample.half) < 1e-3);
            }
        }
    }
}

}  // namespace
}  // namespace bake::test
