// Where the preview looks when a scene has no camera.
#include "bake/preview/shot.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

Frustum cameraFor(Scene scene, float unit) {
    for (Surface& surface : scene.surfaces) {
        for (Vec3& position : surface.positions) position *= unit;
    }
    StageSet set;
    set.scene = std::move(scene);
    Shot shot;
    shot.frame(set);
    shot.camera.eye = shot.camera.eye / unit;
    return shot.camera;
}

bool sees(const Frustum& camera, Vec3 point) {
    const Vec3 local = camera.toLocal(point);
    return std::abs(local.x) < camera.halfSize.x * local.z && std::abs(local.y) < camera.halfSize.y * local.z;
}

TEST_CASE("the view is of the props, not of a huge ground or a dome, in any unit") {
    const float unit = GENERATE(1.0f, 100.0f);
    const bool oneMesh = GENERATE(false, true);
    Scene scene;
    addSurface(scene, sphere({40, 1, 0}, 1, 12), grey());
    addSurface(scene, sphere({44, 1, 2}, 1, 12), grey());
    addSurface(scene, floorAt(0, 500), grey());
    if (oneMesh) {
        append(scene.surfaces[0], scene.surfaces[1]);
        append(scene.surfaces[0], scene.surfaces[2]);
        scene.surfaces.resize(1);
    }
    addSurface(scene, box(Vec3::all(-900), Vec3::all(900), Facing::Inward), grey());
    const Frustum camera = cameraFor(scene, unit);
    CHECK(length(camera.eye - Vec3{42, 1, 1}) < 20);
    CHECK(sees(camera, {39, 1, 0}));
    CHECK(sees(camera, {45, 1, 2}));
}

TEST_CASE("a room is seen from inside, and a solid thing from outside") {
    const float unit = GENERATE(1.0f, 100.0f);
    Scene room = smallRoom();
    addSurface(room, box({-2.1f, -0.1f, -2.1f}, {2.1f, 2.6f, 2.1f}), grey());
    const Frustum inside = cameraFor(room, unit);
    CHECK(std::max(std::abs(inside.eye.x), std::abs(inside.eye.z)) < 2);
    CHECK((inside.eye.y > 0.2f && inside.eye.y < 2));
    CHECK(sees(inside, {0, inside.eye.y, 0}));

    Scene solid;
    addSurface(solid, box(Vec3::all(-1), Vec3::all(1)), grey());
    const Frustum outside = cameraFor(solid, unit);
    CHECK(maxComponent(outside.eye) > 1);
    CHECK(sees(outside, {-1, 1, 1}));
}

TEST_CASE("the view is of the room that has light, and not of a wider hollow under its floor") {
    const bool byLamp = GENERATE(false, true);
    Scene scene;
    addSurface(scene, box({-2, 0, -2}, {2, 2.5f, 2}, Facing::Inward), grey());
    addSurface(scene, box({-4, -2.6f, -4}, {4, -0.1f, 4}, Facing::Inward), grey());
    if (byLamp) {
        addLight(scene, {.position = {0, 2, 0}, .intensity = Vec3::all(1)});
    } else {
        addSurface(scene, ceilingAt(2.4f, 1), matte({}, Vec3::all(1)));
    }
    CHECK(cameraFor(scene, 1).eye.y > 0);
}

TEST_CASE("a house with a terrace is seen from inside, and one on a wide plot from outside") {
    const auto eyeWithPlotOf = [](float depth) {
        Scene scene;
        addSurface(scene, box({-2, 0, -4}, {2, 2.5f, 0}, Facing::Inward), grey());
        addSurface(scene, box({-2.1f, -0.1f, -4.1f}, {2.1f, 2.6f, 0.1f}), grey());
        addSurface(scene, box({-2.1f, -0.1f, 0.1f}, {2.1f, 0, depth}), grey());
        return cameraFor(scene, 1).eye;
    };
    CHECK(eyeWithPlotOf(6).z < 0);
    CHECK(eyeWithPlotOf(25).y > 2.6f);
}

TEST_CASE("a room with no ceiling is seen from inside") {
    Scene scene;
    addSurface(scene, box({-4, 0, -3}, {4, 2.5f, 3}, Facing::Inward), grey());
    Surface& room = scene.surfaces[0];
    const auto isHigh = [&](uint32_t vertex) { return room.positions[vertex].y > 2; };
    std::erase_if(room.triangles, [&](const Triangle& triangle) { return std::ranges::all_of(triangle, isHigh); });
    const Vec3 eye = cameraFor(scene, 1).eye;
    CHECK((std::abs(eye.x) < 4 && std::abs(eye.z) < 3 && eye.y < 2));
}

}  // namespace
}  // namespace bake::test
