// Each kind of light against its closed form, and its samples against their density.
#include <numeric>

#include "reference/stages.h"
#include "support/chi_square.h"

namespace bake::test {
namespace {

constexpr Vec3 kColor{3, 2, 1};

/// Lux at the origin, on a level surface.
Vec3 illuminanceFrom(const Light& light, const Scene& scene = {}, int samples = 4) {
    StageSet set{.scene = scene};
    addLight(set.scene, light);
    return lightAt(set, {}, kUp, samples) * kPi;
}

TEST_CASE("point, spot and directional lights follow glTF's formulas, with any radius") {
    // 5 m away, with a cosine of 0.8.
    const Vec3 place{3, 4, 0};
    const Vec3 plain = kColor * (0.8f / 25);
    for (const float radius : {0.0f, 0.5f, 3.0f}) {
        INFO("radius " << radius);
        Light light{.position = place, .intensity = kColor, .radius = radius};
        CHECK(relativeError(illuminanceFrom(light), plain) < 1e-5);
        light.range = 10;
        CHECK(relativeError(illuminanceFrom(light), plain * (1 - 1.0f / 16)) < 1e-5);
        light.range = 4.9f;
        CHECK(illuminanceFrom(light) == Vec3{});

        // Pointing down, so that the origin is at a cosine of 0.8 from its axis.
        Light spot{
            .type = LightType::Spot, .position = place, .direction = -kUp, .intensity = kColor, .radius = radius};
        const auto withCone = [&](float innerCosine, float outerCosine) {
            spot.innerConeAngle = std::acos(innerCosine);
            spot.outerConeAngle = std::acos(outerCosine);
            return illuminanceFrom(spot);
        };
        CHECK(relativeError(withCone(0.7f, 0.5f), plain) < 1e-5);
        CHECK(relativeError(withCone(0.9f, 0.7f), plain * 0.25f) < 1e-4);
        CHECK(withCone(0.9f, 0.81f) == Vec3{});
        spot.range = 10;
        CHECK(relativeError(withCone(0.9f, 0.7f), plain * (0.25f * 15 / 16)) < 1e-4);

        const Light sun{.type = LightType::Directional,
                        .direction = -place / 5,
                        .intensity = kColor,
                        .range = 1,
                        .radius = radius / 5};
        CHECK(relativeError(illuminanceFrom(sun), kColor * 0.8f) < 1e-5);
    }
    CHECK(illuminanceFrom({.position = -place, .intensity = kColor}) == Vec3{});
    // Inside its ball, a lamp grows no brighter.
    CHECK(relativeError(illuminanceFrom({.position = kUp, .intensity = kColor, .radius = 2}), kColor / 4) < 1e-5);
}

TEST_CASE("a penumbra has the share of the lamp's disc that a straight edge leaves") {
    // Each is 0.05 radians in radius, seen from the origin, and gives it 1 lux.
    const Light ball{.position = {0, 10, 0}, .intensity = Vec3::all(100), .radius = 0.5f};
    Light spot = ball;
    spot.type = LightType::Spot;
    spot.direction = -kUp;
    const Light sun{.type = LightType::Directional, .direction = -kUp, .intensity = kWhite, .radius = 0.05f};
    for (const Light& light : {ball, spot, sun}) {
        for (const float edge : {-1.1f, -0.5f, 0.0f, 0.5f, 1.1f}) {
            Scene scene;
            addSurface(scene, quad({edge * 0.1f, 2, -1}, {-1, 0, 0}, {0, 0, 2}), matte({}));
            const float x = std::clamp(edge, -1.0f, 1.0f);
            const float share = (std::acos(x) - x * std::sqrt(1 - x * x)) / kPi;
            CHECK(illuminanceFrom(light, scene, 4096).x == Approx(share).margin(std::abs(edge) > 1 ? 1e-5 : 0.025));
        }
    }
}

TEST_CASE("many lamps add up, and each is chosen as often as its weight says") {
    StageSet set;
    Random random(3);
    Vec3 wanted;
    std::vector<double> chances;
    for (int i = 0; i < 24; ++i) {
        const Vec3 direction = uniformDirection(random.uniform2(), -1);
        const float distance = random.uniform(1, 4);
        const Vec3 intensity = Vec3{random.uniform(), random.uniform(), random.uniform()} * float(1 + i * i);
        addLight(set.scene, {.position = direction * distance, .intensity = intensity, .radius = 0.1f * float(i % 2)});
        const Vec3 illuminance = intensity * (std::max(direction.y, 0.0f) / square(distance));
        wanted += illuminance / kPi;
        chances.push_back(std::sqrt(luminance(illuminance)));
    }
    CHECK(relativeError(lightAt(set, {}, kUp, 16384), wanted) < 0.02);

    const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
    for (double& chance : chances) chance /= total;
    const Obstacles obstacles(set.scene);
    const std::vector<Light>& lights = set.scene.lights;
    const ReferenceLamps lamps(lights, obstacles);
    float worstValue = 0;
    const auto choose = [&](Random& stream) {
        const ReferenceSample sample = lamps.sample({}, kUp, stream);
        const auto lamp = std::ranges::max_element(
            lights, {}, [&](const Light& light) { return dot(normalize(light.position), sample.direction); });
        const auto index = size_t(lamp - lights.begin());
        const Vec3 value = lamp->intensity / (dot(lamp->position, lamp->position) * float(chances[index]));
        worstValue = std::max(worstValue, relativeError(sample.value, value));
        return index;
    };
    CHECK(chiSquareOfChoices(choose, chances, 8000));
    CHECK(worstValue < 1e-4);
}

TEST_CASE("shadow rays cover a lamp's disc evenly") {
    const Vec3 axis = normalize({1, 2, 2});
    const float sine = 0.4f;
    const float cosine = std::sqrt(1 - sine * sine);
    const Scene nothing;
    const Obstacles obstacles(nothing);
    for (const Light& light :
         {Light{.position = axis * 5, .intensity = kWhite, .radius = 5 * sine},
          Light{.type = LightType::Directional, .direction = -axis, .intensity = kWhite, .radius = sine}}) {
        const ReferenceLamps lamps(std::span(&light, 1), obstacles);
        CHECK(chiSquareOnSphere([&](Random& random) { return lamps.sample({}, kUp, random).shadowRay.direction; },
                                [&](Vec3 d) { return dot(d, axis) / (kPi * sine * sine); }, {}, {axis, cosine}));
    }
}

TEST_CASE("a glowing square gives its form factor, from the sides that glow") {
    const auto lightFrom = [](const Surface& panel, const Material& material) {
        StageSet set;
        addSurface(set.scene, panel, material);
        return lightAt(set, {}, kUp, 8192);
    };
    Material glow = matte({}, kColor);
    for (const float side : {0.01f, 2.0f, 30.0f})
        CHECK(relativeError(lightFrom(ceilingAt(1, side), glow), kColor * formFactorOfSquare(side, 1)) < 0.015);
    const Vec3 wanted = kColor * formFactorOfSquare(2, 1);
    CHECK(lightFrom(floorAt(1, 2), glow) == Vec3{});
    glow.doubleSided = true;
    CHECK(relativeError(lightFrom(floorAt(1, 2), glow), wanted) < 0.015);

    glow.alphaMode = AlphaMode::Blend;
    glow.baseColor.w = 0.3f;
    CHECK(relativeError(lightFrom(ceilingAt(1, 2), glow), wanted * 0.3f) < 0.03);
    glow.alphaMode = AlphaMode::Mask;
    CHECK(lightFrom(ceilingAt(1, 2), glow) == Vec3{});
}

TEST_CASE("an emissive texture scales the glow where it lies") {
    // Half on and half off, and by symmetry half of the light.
    StageSet set;
    set.scene.images.emplace_back(2, 1, Rgba8{255, 255, 255, 255}).at(1, 0) = {0, 0, 0, 255};
    Material glow = matte({}, kColor);
    glow.emissiveTexture.image = 0;
    addSurface(set.scene, ceilingAt(1, 2), glow);
    CHECK(relativeError(lightAt(set, {}, kUp, 16384), kColor * (formFactorOfSquare(2, 1) / 2)) < 0.02);
}

TEST_CASE("emitters are sampled with the density that a ray finds") {
    StageSet set;
    Material both = matte({}, {0, 4, 0});
    both.doubleSided = true;
    addSurface(set.scene, ceilingAt(1, 2), matte({}, kColor));
    addSurface(set.scene, quad({1.5f, -1, -1}, {0.3f, 1.5f, 0}, {0, 0, 2}), both);
    // This one faces away, so its samples give nothing.
    addSurface(set.scene, ceilingAt(-1, 1), matte({}, kWhite));
    const ReferenceEmitters emitters(set, {});
    const Tracer tracer(set.scene);
    const auto draw = [&](Random& random) {
        const ReferenceSample sample = emitters.sample({}, random);
        return sample.density > 0 ? std::optional(sample.direction) : std::nullopt;
    };
    const auto density = [&](Vec3 direction) {
        const Hit hit = tracer.intersect({{}, direction});
        return hit && hit.point.surface != 2 ? emitters.find(hit.point, direction, hit.distance).density : 0;
    };
    CHECK(chiSquareOnSphere(draw, density, {.rows = 8, .columns = 12, .points = 8}));
}

TEST_CASE("a sky gives its cosine-weighted mean, and an extracted sun adds its own light") {
    // The cosine-weighted mean of a direction is two thirds of the normal.
    StageSet set;
    BakedCubemap& sky = addSky(set, labelled);
    sky.sunDirection = {0, 0.6f, 0.8f};
    sky.sunIlluminance = kColor;
    const ReferenceTracer tracer(set, {.view = "diffuse"});
    for (const Vec3 normal : {kUp, -kUp, Vec3{1, 0, 0}, Vec3{0, 0, 1}}) {
        const Vec3 sun = kColor * (saturate(dot(normal, sky.sunDirection)) / kPi);
        CHECK(relativeError(tracer.irradiance({}, normal, 8192), labelled(normal * (2.0f / 3)) + sun) < 0.02);
    }
}

TEST_CASE("the sky is sampled with the density that a ray finds, and a bright patch keeps its light") {
    // The middle four texels of +Y, a square of side 0.5 at a height of 1, over a half-black sky.
    StageSet set;
    addSky(set, [](Vec3 d) { return d.y > 0.98f ? kColor * 20 : d.y < 0 ? labelled(d) : Vec3{}; });
    CHECK(relativeError(lightAt(set, {}, kUp, 8192), kColor * (20 * formFactorOfSquare(0.5f, 1))) < 0.02);

    const ReferenceSky sky(set, {});
    const auto draw = [&](Random& random) { return sky.sample({}, random).direction; };
    CHECK(chiSquareOnSphere(draw, [&](Vec3 d) { return sky.find(d).density; }, {.points = 8}));
}

TEST_CASE("a switch multiplies its own lamp, emitter, or sky and sun") {
    StageSet set;
    set.baked.receivers.emplace().lights = {{"lamp"}, {"panel"}, {"environment"}};
    addLight(set.scene, {.position = {0, 0.5f, 0}, .intensity = Vec3::all(kPi / 4)});
    set.scene.nodes.back().layer = "lamp";
    addSurface(set.scene, ceilingAt(1, 2), matte({}, kWhite));
    set.scene.nodes.back().layer = "panel";
    BakedCubemap& sky = addSky(set, [](Vec3) { return kWhite; });
    sky.sunDirection = {0.8f, 0.6f, 0};
    sky.sunIlluminance = Vec3::all(kPi);
    const ReferenceTracer tracer(set, {.lights = {{2, 0, 0}, {0, 3, 0}, {0, 0, 2}}, .view = "diffuse"});
    const float panel = formFactorOfSquare(2, 1);
    CHECK(relativeError(tracer.irradiance({}, kUp, 8192), {2, 3 * panel, 2 * (1 - panel + 0.6f)}) < 0.02);
}

}  // namespace
}  // namespace bake::test
