#include "bake/trace/sight_batch.h"

#include "bake/core/circle.h"
#include "bake/core/sampling.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

TEST_CASE("points of a floor are in sight of each other unless a wall or a dark pane stands between them") {
    Scene scene;
    addSurface(scene, floorAt(0, 8), grey());
    const auto addPane = [&](float x, float alpha) {
        Material material = grey();
        material.baseColor.w = alpha;
        material.alphaMode = AlphaMode::Blend;
        addSurface(scene, quad({x, -1, -5}, {0, 2, 0}, {0, 0, 10}), material);
    };
    addPane(-2, 1);
    addPane(0, 0.2f);
    addPane(2, 0.8f);
    const Obstacles obstacles(scene);
    const auto roomOf = [](const Foothold& at) { return int(at.position.x > -2) + int(at.position.x > 2); };
    SightBatch batch(obstacles);
    Random random(1);
    for (int turn = 0; turn < 2; ++turn) {
        std::vector<uint8_t> wanted;
        for (int pair = 0; pair < 101; ++pair) {
            const Foothold a = footholdAt(scene, {0, random.below(2), uniformBarycentrics(random.uniform2())});
            const Foothold b = footholdAt(scene, {0, random.below(2), uniformBarycentrics(random.uniform2())});
            batch.queue(a, pair == 0 ? a : b);
            wanted.push_back(pair == 0 || roomOf(a) == roomOf(b));
        }
        CHECK(batch.trace() == wanted);
    }
}

TEST_CASE("onCircle agrees with the C library") {
    double worst = 0;
    for (int step = 0; step <= 4000; ++step) {
        const float revolutions = float(step) / 2000;
        const double angle = 2 * std::acos(-1.0) * revolutions;
        const Vec2 point = onCircle(revolutions);
        worst = std::max(worst, std::hypot(point.x - std::cos(angle), point.y - std::sin(angle)));
    }
    CHECK(worst < 1e-6);
}

}  // namespace
}  // namespace bake::test
