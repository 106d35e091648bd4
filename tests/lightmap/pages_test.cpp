// Light where two pages of a lightmap meet.
#include "lightmap/baked.h"

namespace bake::test {
namespace {

/// The step in the light between two tiles whose texels do not meet, beside a low lamp. Unstitched, it is about a half.
double stepAtSeam(int pageSize, int pageCount) {
    Scene scene;
    addSurface(scene, quad({-2, 0, -1}, {0, 0, 2}, {2, 0, 0}), grey());
    addSurface(scene, quad({0, 0, -1.3f}, {0, 0, 2.9f}, {1.7f, 0, 0}), grey());
    addLight(scene, {.position = {-0.3f, 0.3f, 0}, .intensity = Vec3::all(1)});
    Journal journal;
    const LightLayers layers = assignLayers(scene, {}, false);
    const AtlasLayout layout = layOutAtlas(scene, {.texelsPerMetre = 5, .pageSize = pageSize}, journal);
    REQUIRE(layout.pageCount == pageCount);
    const LightmapJob job{scene, layout, layers, nullptr, {.bounces = 0}};
    const Lightmaps maps = finishLightmaps(job, traceLight(job, {}, journal), nullptr, journal);

    const auto lightAt = [&](const SurfacePoint& point) {
        const Vec2* uvs = &layout.uvs[point.surface][3 * size_t(point.triangle)];
        const bool first = layout.pageOf(point.surface, point.triangle) == 0;
        return bilinear(first ? maps.staticLight : maps.furtherPages.at(0).staticLight,
                        interpolate(uvs[0], uvs[1], uvs[2], point.barycentrics));
    };
    std::vector<Vec3> left;
    std::vector<Vec3> right;
    for (const float z : {-0.8f, -0.5f, -0.2f, 0.0f, 0.3f, 0.7f}) {
        left.push_back(lightAt({0, 1, {(z + 1) / 2, 1 - (z + 1) / 2}}));
        right.push_back(lightAt({1, 0, {(z + 1.3f) / 2.9f, 0}}));
    }
    return relativeError(left, right);
}

TEST_CASE("a seam between two pages is stitched as well as one within a page") {
    CHECK(stepAtSeam(16, 2) == Approx(stepAtSeam(32, 1)).epsilon(0.1));
}

}  // namespace
}  // namespace bake::test
