#include "bake/trace/umbra.h"

#include "support/fixtures.h"

namespace bake::test {
namespace {

Box around(Vec3 centre, float halfSide) { return {centre - Vec3::all(halfSide), centre + Vec3::all(halfSide)}; }

Vec3 pointIn(const Box& bounds, Random& random) {
    return bounds.low + bounds.size() * Vec3{random.uniform(), random.uniform(), random.uniform()};
}

TEST_CASE("a wall hides a box only if no part of the lamp looks past it") {
    Scene scene;
    addSurface(scene, quad({-1, -1, 0}, {2, 0, 0}, {0, 2, 0}), grey());
    const Tracer tracer(scene);
    // Flat boxes a metre to each side: a ray crosses the wall's plane at the mean of its ends.
    const auto hides = [&](float lampHalfSide, float placesHalfSide) {
        return liesInUmbra(scene, tracer, {{-lampHalfSide, -lampHalfSide, -1}, {lampHalfSide, lampHalfSide, -1}},
                           {{-placesHalfSide, -placesHalfSide, 1}, {placesHalfSide, placesHalfSide, 1}});
    };
    CHECK(hides(0, 1.9f));
    CHECK_FALSE(hides(0, 2.1f));
    CHECK(hides(0.4f, 1.5f));
    CHECK_FALSE(hides(0.6f, 1.5f));
    CHECK_FALSE(liesInUmbra(scene, tracer, around({0, 0, -1}, 0.01f), around({0, 0, 0.05f}, 0.1f)));

    SECTION("a wall that may have holes hides nothing") {
        scene.materials.back().alphaMode = AlphaMode::Mask;
        CHECK_FALSE(hides(0, 0.5f));
    }
    SECTION("nor does one that moves") {
        scene.surfaces.back().role.mover = 1;
        CHECK_FALSE(hides(0, 0.5f));
    }
}

TEST_CASE("among bent quads, no ray arrives in a box that is called hidden") {
    Random random(1);
    const Box world = around({}, 4);
    Scene scene;
    for (int i = 0; i < 30; ++i) {
        Surface sheet = quad(pointIn(world, random), pointIn(world, random), pointIn(world, random));
        sheet.positions[0] += pointIn(around({}, 2), random);
        addSurface(scene, sheet, grey());
    }
    const Tracer tracer(scene);
    int hidden = 0;
    int arrived = 0;
    for (int pair = 0; pair < 2000; ++pair) {
        const Box lamp = around(pointIn(world, random), random.uniform(0, 0.2f));
        const Box places = around(pointIn(world, random), random.uniform(0, 0.6f));
        if (!liesInUmbra(scene, tracer, lamp, places)) continue;
        ++hidden;
        for (int ray = 0; ray < 100; ++ray)
            arrived += tracer.occluded(rayBetween(pointIn(places, random), pointIn(lamp, random))) ? 0 : 1;
    }
    CHECK(hidden > 200);
    CHECK(arrived == 0);
}

}  // namespace
}  // namespace bake::test
