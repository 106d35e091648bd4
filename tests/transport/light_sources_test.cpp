// Each kind of light through the one interface: its samples against its density, and its power against closed forms.
#include "bake/light/glow.h"
#include "bake/light/lamp.h"
#include "bake/light/sky.h"
#include "support/chi_square.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

ChiSquare samplesMatchLooks(const LightSource& source, const Obstacles& obstacles, const ShadingPoint& from,
                            const Cap& cap = {}) {
    const auto draw = [&](Random& random) -> std::optional<Vec3> {
        const LightSample sample = source.sample(from, random.uniform2());
        if (sample.value == Vec3{}) return {};
        return sample.direction;
    };
    const auto density = [&](Vec3 direction) -> double {
        const Ray ray{from.origin, direction};
        const Hit hit = obstacles.intersect(ray);
        if (from.response(direction) == 0 || (!hit && !source.traits.distant)) return 0;
        return source.look(from, ray, hit).density;
    };
    return chiSquareOnSphere(draw, density, {.samples = 8000, .rows = 6, .columns = 8, .points = 12}, cap);
}

TEST_CASE("glowing surfaces are sampled with the density that a ray is told") {
    Scene scene;
    addSurface(scene,
               gridSurface(3, 2,
                           [](Vec2 uv) {
                               return Vec3{uv.x - 1.2f, 1, uv.y - 0.5f};
                           }),
               matte({}, {5, 5, 5}));
    addSurface(scene, quad({0.2f, 1.5f, -1}, {1, -0.3f, 0}, {0, 0, 2}), matte({}, {1, 2, 3}));
    const Obstacles obstacles(scene);
    const Glow glow(scene, std::array{0u, 1u}, 0);
    CHECK(samplesMatchLooks(glow, obstacles, {{}, normalize({0.2f, 1, 0})}, {{0, 1, 0}, 0.5f}));
    CHECK(samplesMatchLooks(glow, obstacles, {{0.1f, 0, 0}}, {{0, 1, 0}, 0.5f}));
    const float secondArea = 2 * std::sqrt(1.09f);
    CHECK(glow.power() == Approx(kPi * (5 + luminance({1, 2, 3}) * secondArea)));
}

TEST_CASE("the sky's bright places are sampled with the density that a ray is told") {
    const Scene nothing;
    const Image bright = skyOf(128, [](Vec3 d) { return Vec3::all(0.1f + 20 * std::pow(saturate(d.y), 8.0f)); });
    const Sky sky({bright}, 0);
    REQUIRE(sky.worthSampling());
    CHECK(samplesMatchLooks(sky, Obstacles(nothing), {}, {{0, 1, 0}, 0.6f}));
    CHECK(sky.power() == Approx(0.1 * 4 * kPi + 20 * 2 * kPi / 9).epsilon(0.005));
    CHECK(!Sky({Image(8, 4, Vec3::all(1))}, 0).worthSampling());
}

TEST_CASE("rays to a lamp's ball cover its disc evenly, and end on the ball") {
    const Scene nothing;
    const Obstacles obstacles(nothing);
    const Lamp lamp({.position = {0, 0, 2}, .intensity = {1, 1, 1}, .radius = 1}, 0, false, obstacles);
    float worst = 0;
    const auto draw = [&](Random& random) {
        const Ray ray = lamp.sample({}, random.uniform2()).ray;
        worst = std::max(worst, std::abs(length(ray.direction * ray.reach - Vec3{0, 0, 2}) - 1));
        return std::optional(ray.direction);
    };
    // The ball has a sine of a half, so its disc has an area of pi / 4.
    CHECK(chiSquareOnSphere(draw, [](Vec3 d) { return d.z / (kPi / 4); }, {}, {{0, 0, 1}, std::sqrt(0.75f)}));
    CHECK(worst < 1e-3);
}

TEST_CASE("a lamp's power is the sum of what it gives, and it gives nothing outside its bounds") {
    const Scene nothing;
    const Obstacles obstacles(nothing);
    for (const LightType type : {LightType::Point, LightType::Spot}) {
        Light light{.type = type, .intensity = {3, 3, 3}, .innerConeAngle = 0.4f, .outerConeAngle = 1};
        const Lamp lamp(light, 0, false, obstacles);
        constexpr uint32_t kPlaces = 4000;
        double flux = 0;
        for (uint32_t i = 0; i < kPlaces; ++i)
            flux += lamp.sample({uniformDirection(latticePoint(i, kPlaces), -1)}, {}).value.y * 4 * kPi / kPlaces;
        CHECK(lamp.power() == Approx(flux).epsilon(0.002));

        light.range = 2;
        const Lamp near(light, 0, false, obstacles);
        CHECK(near.sample({{0, 0, near.bounds().low.z + 0.01f}}, {}).value.y > 0);
        CHECK(near.sample({{0, 0, near.bounds().low.z - 0.01f}}, {}).value.y == 0);
    }
}

}  // namespace
}  // namespace bake::test
