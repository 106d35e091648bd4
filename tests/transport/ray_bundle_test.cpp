#include "bake/trace/ray_bundle.h"

#include "support/fixtures.h"

namespace bake::test {
namespace {

TEST_CASE("a bundle gives each ray its own hit, in the order in which the rays came") {
    constexpr float kHalfSide = 2;
    Scene scene;
    addSurface(scene, box(Vec3::all(-kHalfSide), Vec3::all(kHalfSide)), grey());
    const Tracer tracer(scene);
    Random random(1);
    RayBundle bundle;
    for (const size_t count : {size_t{5}, RayBundle::kLeastRays, size_t{1501}}) {
        std::vector<Ray> rays;
        std::vector<float> toWall;
        for (size_t i = 0; i < count; ++i) {
            const Vec3 origin{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
            // Along an axis, a direction lies on the rim of its octant.
            const Vec3 direction = i == 0 ? Vec3{1, 0, 0} : uniformDirection(random.uniform2(), -1);
            float distance = INFINITY;
            for (int axis = 0; axis < 3; ++axis) {
                const float way = kHalfSide - std::copysign(1.0f, direction[axis]) * origin[axis];
                distance = std::min(distance, way / std::abs(direction[axis]));
            }
            toWall.push_back(distance);
            rays.push_back({origin, direction, distance * (i % 3 == 0 ? 0.9f : 1.1f)});
        }
        std::vector<Hit> hits(count);
        std::vector<uint8_t> blocked(count);
        bundle.intersect(tracer, rays, hits);
        bundle.occluded(tracer, rays, blocked);
        size_t wrong = 0;
        for (size_t i = 0; i < count; ++i) {
            const bool reaches = rays[i].reach > toWall[i];
            const bool rightHit = reaches ? std::abs(hits[i].distance - toWall[i]) < 1e-4f : !hits[i];
            wrong += rightHit && (blocked[i] != 0) == reaches ? 0 : 1;
        }
        CHECK(wrong == 0);
    }
}

}  // namespace
}  // namespace bake::test
