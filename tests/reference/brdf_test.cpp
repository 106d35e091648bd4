// Each lobe alone: against its textbook form, in a furnace, and its draws against its density.
#include "reference/stages.h"
#include "support/chi_square.h"

namespace bake::test {
namespace {

constexpr Vec3 kNormal{0, 0, 1};

ReferenceBrdf brdfOf(const ReferenceMaterial& material, Vec3 view, Vec3 normal = kNormal) {
    static const LobeAlbedos albedos;
    return {normal, view, material, albedos};
}

ReferenceMaterial metal(Vec3 color, float roughness) {
    return {.baseColor = color, .reflected = color, .metallic = 1, .roughness = roughness};
}

ReferenceMaterial plastic(Vec3 color, float roughness) {
    return {.baseColor = color, .reflected = color, .roughness = roughness};
}

ReferenceMaterial withSheen(ReferenceMaterial material, Vec3 color, float roughness) {
    material.sheenColor = color;
    material.sheenRoughness = roughness;
    return material;
}

/// What it reflects of an even light, by its own draws.
Vec3 albedoOf(const ReferenceBrdf& brdf) {
    constexpr uint32_t kDraws = 4096;
    Vec3 sum;
    for (uint32_t i = 0; i < kDraws; ++i) {
        const ReferenceBrdf::Response response = brdf.respond(brdf.draw(latticePoint(i, kDraws)));
        if (response.density > 0) sum += response.value / response.density;
    }
    return sum / kDraws;
}

TEST_CASE("Lambert is the albedo over pi, and nothing from below") {
    const Vec3 albedo{0.2f, 0.5f, 0.9f};
    const ReferenceBrdf brdf(kUp, albedo);
    CHECK(relativeError(brdf.respond({0.8f, 0.6f, 0}).value, albedo * (0.6f / kPi)) < 1e-6);
    CHECK(brdf.respond({0.8f, -0.6f, 0}).value == Vec3{});
    CHECK(relativeError(albedoOf(brdf), albedo) < 1e-4);
}

TEST_CASE("white metals, dielectrics and cloth reflect all of a furnace") {
    for (const float roughness : {0.0f, 0.1f, 0.3f, 0.6f, 1.0f}) {
        for (const float cosine : {1.0f, 0.7f, 0.3f, 0.05f}) {
            INFO("roughness " << roughness << ", n.v " << cosine);
            const Vec3 view = directionAt(cosine, 0.3f);
            CHECK(relativeError(albedoOf(brdfOf(metal(kWhite, roughness), view)), kWhite) < 0.006);
            CHECK(relativeError(albedoOf(brdfOf(plastic(kWhite, roughness), view)), kWhite) < 0.006);
            // A smooth sheen at a grazing view reflects more than 1, here as in the shaders.
            if (cosine < 0.1f) continue;
            const ReferenceMaterial cloth = withSheen(plastic(kWhite, 0.8f), kWhite, roughness);
            CHECK(relativeError(albedoOf(brdfOf(cloth, view)), kWhite) < 0.006);
        }
    }
}

TEST_CASE("a smooth surface reflects what Schlick's Fresnel term says") {
    const Vec3 gold{1, 0.77f, 0.34f};
    const Vec3 paint{0.6f, 0.1f, 0};
    for (const float cosine : {1.0f, 0.5f, 0.2f}) {
        const Vec3 view = directionAt(cosine, 0);
        const float rim = std::pow(1 - cosine, 5.0f);
        const float coat = 0.04f + 0.96f * rim;
        CHECK(relativeError(albedoOf(brdfOf(metal(gold, 0), view)), gold + (kWhite - gold) * rim) < 0.003);
        CHECK(relativeError(albedoOf(brdfOf(plastic(paint, 0), view)), Vec3::all(coat) + paint * (1 - coat)) < 0.003);
    }
}

TEST_CASE("a half metal mixes its F0 and its diffuse colour, as the shaders do") {
    // F0 is 0.52, and half of the rest is diffuse.
    const ReferenceMaterial half{.metallic = 0.5f, .roughness = 0};
    CHECK(relativeError(albedoOf(brdfOf(half, kNormal)), Vec3::all(0.52f + 0.48f / 2)) < 0.003);
}

// At roughness 1, D is 1 / pi and G2 is 2 n.l n.v / (n.l + n.v). One scattering with F = 1 then gives
// f cos = n.l / (2 pi (n.l + n.v)), whose integral is E = 1 - n.v ln(1 + 1 / n.v).
TEST_CASE("the roughest metal has its closed form, with the light that scatters more than once") {
    const Vec3 color{1, 0.6f, 0.2f};
    for (const float cosine : {1.0f, 0.6f, 0.25f}) {
        const Vec3 view = directionAt(cosine, 0);
        const Vec3 light = directionAt(0.4f, 0.45f);
        const float once = 1 - cosine * std::log(1 + 1 / cosine);
        const float rim = std::pow(1 - dot(view, normalize(view + light)), 5.0f);
        const Vec3 single = (color + (kWhite - color) * rim) * (light.z / (2 * kPi * (light.z + cosine)));
        CHECK(relativeError(brdfOf(metal(color, 1), view).respond(light).value,
                            single * (kWhite + color * (1 / once - 1))) < 0.005);
    }
}

TEST_CASE("a dielectric's highlight has the height and width of GGX") {
    // Head on, f = F0 D / 4 with D = 1 / (pi alpha^2). Where tan(h) = alpha, D has fallen to 1 / (4 cos^4) of that.
    const float alpha = 0.04f;
    const ReferenceBrdf brdf = brdfOf(plastic({}, std::sqrt(alpha)), kNormal);
    const float peak = 0.04f / (4 * kPi * square(alpha));
    const float tilt = std::atan(alpha);
    CHECK(brdf.respond(kNormal).value.x == Approx(peak).epsilon(0.002));
    CHECK(brdf.respond(directionAt(std::cos(2 * tilt), 0.2f)).value.x ==
          Approx(peak / (4 * std::pow(std::cos(tilt), 4))).epsilon(0.002));
}

TEST_CASE("sheen has Charlie's closed form, and alpha scales it with the other lobes") {
    // Lit from the view, the half vector is the view, and a black metal reflects nothing. At 60 degrees and a roughness
    // of 0.5, D = 6 sin^4 / 2 pi and V = 1 / 3.
    const Vec3 color{0.9f, 0.5f, 0.1f};
    const Vec3 view = directionAt(0.5f, 0);
    const Vec3 wanted = color * (6 * square(0.75f) / (2 * kPi) / 3 * 0.5f);
    CHECK(relativeError(brdfOf(withSheen(metal({}, 0.5f), color, 0.5f), view).respond(view).value, wanted) < 1e-4);

    ReferenceMaterial veil = withSheen(plastic(kWhite, 0.5f), kWhite, 0.5f);
    veil.coverage = 0.25f;
    veil.reflected = Vec3::all(0.25f);
    CHECK(relativeError(albedoOf(brdfOf(veil, view)), Vec3::all(0.25f)) < 0.006);
}

TEST_CASE("the BRDF draws directions with the density that it reports") {
    const Vec3 normal = normalize({1, 2, -1});
    const auto test = [&](const ReferenceBrdf& brdf) {
        const auto draw = [&](Random& random) { return brdf.draw(random.uniform2()); };
        return chiSquareOnSphere(draw, [&](Vec3 d) { return brdf.respond(d).density; }, {}, {normal, 0});
    };
    CHECK(test(ReferenceBrdf(normal, kWhite)));
    for (const float cosine : {0.95f, 0.3f}) {
        INFO("n.v " << cosine);
        const Vec3 view = Frame::around(normal).toWorld(directionAt(cosine, 0.6f));
        CHECK(test(brdfOf(metal({1, 0.7f, 0.3f}, 0.35f), view, normal)));
        CHECK(test(brdfOf(metal(kWhite, 1), view, normal)));
        CHECK(test(brdfOf(plastic({0.1f, 0.1f, 0.3f}, 0.45f), view, normal)));
        CHECK(test(brdfOf(withSheen(plastic({}, 0.7f), kWhite, 0.4f), view, normal)));
    }

    // A near mirror fills only a small cap.
    const ReferenceBrdf polished = brdfOf(metal(kWhite, 0.12f), {0.6f, 0, 0.8f});
    CHECK(chiSquareOnSphere([&](Random& random) { return polished.draw(random.uniform2()); },
                            [&](Vec3 d) { return polished.respond(d).density; }, {},
                            {{-0.6f, 0, 0.8f}, std::cos(0.08f)}));
}

}  // namespace
}  // namespace bake::test
