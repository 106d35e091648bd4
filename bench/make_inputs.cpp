// The benchmarks' scenes, at any size.
#include "bake/core/sampling.h"
#include "bake/gltf/document.h"
#include "bake/scene/shapes.h"
#include "common/tool.h"

namespace bake {
namespace {

enum class Kind { Gallery, Terrain, Rubble, Rooms };

struct Options {
    Path output;
    Kind kind = Kind::Gallery;
    int triangles = 40000, lamps = 6;
};

Material paint(Vec3 color) { return {.baseColor = {color.x, color.y, color.z, 1}, .metallic = 0}; }

/// A ball with ridges, of about `triangles`.
Surface sculpture(Vec3 centre, float radius, int triangles) {
    const int rows = std::max(int(std::sqrt(float(triangles) / 4)), 4);
    return gridSurface(2 * rows, rows, [&](Vec2 uv) {
        const Vec3 d = directionAt(std::cos(kPi * uv.y), -uv.x);
        return centre + d * (radius * (1 + 0.12f * std::sin(7 * d.x) * std::sin(6 * d.y) * std::sin(8 * d.z)));
    });
}

/// A hall with a slot in its roof, a glowing strip, two screens, eight sculptures and a row of lamps.
Scene gallery(int triangles, int lamps) {
    constexpr float kLength = 14, kWidth = 6, kHeight = 3.5f, kSlot = 1.5f;
    const Vec3 along{kLength, 0, 0}, across{0, 0, kWidth}, up{0, kHeight, 0}, plaster{0.7f, 0.68f, 0.64f};
    Scene scene;
    addSurface(scene, quad({}, across, along), paint({0.45f, 0.35f, 0.25f}));
    addSurface(scene, quad({kSlot, kHeight, 0}, {kLength - kSlot, 0, 0}, across), paint(plaster));
    addSurface(scene, quad({}, along, up), paint({0.2f, 0.4f, 0.55f}));
    for (const Surface& wall : {quad(across, up, along), quad({}, up, across), quad(along, across, up)})
        addSurface(scene, wall, paint(plaster));
    addSurface(scene, box({4.6f, 0.1f, 0.1f}, {4.75f, 3.4f, 4}), paint({0.65f, 0.25f, 0.15f}));
    addSurface(scene, box({9.3f, 0.1f, 2}, {9.45f, 3.4f, 5.9f}), paint(plaster));
    Material strip = paint(plaster);
    strip.emission = {6, 6, 6};
    addSurface(scene, box({10.5f, 3.2f, 2.8f}, {13.5f, 3.3f, 3.2f}), strip);
    for (int i = 0; i < 8; ++i) {
        const Vec3 foot{1.4f + 3.8f * float(i >> 1), 0, i % 2 == 0 ? 1.3f : 4.7f};
        addSurface(scene, box(foot + Vec3{-0.3f, 0.05f, -0.3f}, foot + Vec3{0.3f, 0.9f, 0.3f}), paint(plaster));
        addSurface(scene, sculpture(foot + Vec3{0, 1.45f, 0}, 0.45f, triangles / 8), paint({0.75f, 0.75f, 0.75f}));
    }
    for (int i = 0; i < lamps; ++i) {
        const Vec2 u = latticePoint(uint32_t(i), uint32_t(lamps));
        addLight(scene, {.name = concat("lamp", i),
                         .position = {0.5f + 13 * u.x, 2.7f, 1 + 4 * u.y},
                         .intensity = Vec3{1, 0.6f + 0.4f * u.x, 0.4f + 0.6f * u.y} * (50 / float(lamps))});
    }
    return scene;
}

Scene terrain(int triangles) {
    Scene scene;
    const int side = int(std::ceil(std::sqrt(float(triangles) / 2)));
    addSurface(scene,
               gridSurface(side, side,
                           [](Vec2 uv) {
                               return Vec3{
                                   100 * uv.y,
                                   6 * std::sin(17 * uv.x) * std::cos(13 * uv.y) + std::sin(70 * uv.x + 50 * uv.y),
                                   100 * uv.x};
                           }),
               paint({0.4f, 0.4f, 0.3f}));
    return scene;
}

/// Loose stones of 20 triangles, each on its own node.
Scene rubble(int triangles) {
    Scene scene;
    Random random(1);
    for (int i = 0; i < triangles / 20; ++i) {
        const Vec3 centre{100 * random.uniform(), 5 * random.uniform(), 100 * random.uniform()};
        const float size = random.uniform(0.05f, 0.25f);
        addSurface(scene,
                   gridSurface(5, 2, [&](Vec2 uv) { return centre + directionAt(0.8f - 1.6f * uv.y, -uv.x) * size; }),
                   paint({0.5f, 0.5f, 0.5f}));
    }
    return scene;
}

/// A wall from `start` along one axis, with a doorway in its middle unless it is an outer one.
void addWall(Scene& scene, Vec3 start, Vec3 along, float length, float height, bool outer) {
    constexpr float kHalfThickness = 0.1f, kDoorWidth = 1, kDoorHeight = 2.1f;
    const Vec3 aside = Vec3{along.z, 0, along.x} * kHalfThickness;
    const auto addPiece = [&](float from, float to, float bottom) {
        addSurface(
            scene,
            box(start + along * from - aside + Vec3{0, bottom, 0}, start + along * to + aside + Vec3{0, height, 0}),
            paint({0.7f, 0.68f, 0.64f}));
    };
    if (outer) return addPiece(0, length, 0);
    const float doorStart = (length - kDoorWidth) / 2;
    addPiece(0, doorStart, 0);
    addPiece(doorStart, doorStart + kDoorWidth, kDoorHeight);
    addPiece(doorStart + kDoorWidth, length, 0);
}

/// A square of rooms that are joined by doorways, each with a crate and a lamp.
Scene rooms(int lamps) {
    constexpr float kSide = 5, kHeight = 3;
    const int across = std::max(int(std::lround(std::sqrt(lamps))), 1);
    Scene scene;
    Random random(1);
    for (int row = 0; row <= across; ++row) {
        for (int column = 0; column <= across; ++column) {
            const Vec3 corner{kSide * float(column), 0, kSide * float(row)};
            if (column < across) addWall(scene, corner, {1, 0, 0}, kSide, kHeight, row % across == 0);
            if (row < across) addWall(scene, corner, {0, 0, 1}, kSide, kHeight, column % across == 0);
            if (row == across || column == across) continue;
            addSurface(scene, quad(corner, {0, 0, kSide}, {kSide, 0, 0}), paint({0.45f, 0.35f, 0.25f}));
            addSurface(scene, quad(corner + Vec3{0, kHeight, 0}, {kSide, 0, 0}, {0, 0, kSide}), paint(Vec3::all(0.8f)));
            const Vec3 crate = corner + Vec3{random.uniform(0.5f, 3.5f), 0, random.uniform(0.5f, 3.5f)};
            Material wood = paint({0.6f, 0.3f, 0.2f});
            wood.name = concat("crate", row * across + column);
            addSurface(scene, box(crate, crate + Vec3::all(0.9f)), wood);
            addLight(scene, {.name = concat("lamp", row * across + column),
                             .position = corner + Vec3{random.uniform(1, 4), 2.5f, random.uniform(1, 4)},
                             .intensity = {20, 17, 13}});
        }
    }
    return scene;
}

Scene sceneOf(const Options& options) {
    if (options.kind == Kind::Gallery) return gallery(options.triangles, options.lamps);
    if (options.kind == Kind::Terrain) return terrain(options.triangles);
    if (options.kind == Kind::Rubble) return rubble(options.triangles);
    return rooms(options.lamps);
}

void declare(Flags& flags, Options& options) {
    flags.output("FILE", options.output, "The scene, as .glb.");
    flags.choice(
        "--kind", options.kind,
        {{"gallery", Kind::Gallery}, {"terrain", Kind::Terrain}, {"rubble", Kind::Rubble}, {"rooms", Kind::Rooms}},
        "A lit interior, one large mesh, many small ones, or a grid of rooms.");
    flags.number("--triangles", "N", options.triangles, 100, 1 << 26, "About how many.");
    flags.number("--lamps", "N", options.lamps, 0, 4096, "Point lights in the gallery, or rooms in the grid.");
}

void work(const Options& options, Run& run) {
    run.outputs.add(options.output, encodeGlb(toDocument(sceneOf(options))));
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv, {"make-inputs", "Writes a scene for the benchmarks.", "-o gallery.glb --lamps 32"},
                         bake::declare, bake::work);
}
