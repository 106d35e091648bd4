// Small levels for reflection probes, and their bakes.
#pragma once

#include "bake/lightmap/lightmap_folder.h"
#include "bake/reflections/reflections.h"
#include "support/fixtures.h"

namespace bake::test {

/// Rooms of 4 x 3 x 4 m, one for each material, in a row along X from the origin. Doors join them, in the middle
/// of each wall. The first surface is one floor under them all.
inline Scene roomsInARow(std::span<const Material> walls, float wallThickness, const Material& floor = grey(),
                         float door = 1.2f) {
    Scene scene;
    const float jamb = 2 - door / 2;
    const float step = 4 + wallThickness;
    addSurface(scene, quad({}, {0, 0, 4}, {step * float(walls.size()) - wallThickness, 0, 0}), floor);
    for (size_t index = 0; index < walls.size(); ++index) {
        const float x = step * float(index);
        Surface room = quad({x, 3, 0}, {4, 0, 0}, {0, 0, 4});
        append(room, quad({x, 0, 0}, {4, 0, 0}, {0, 3, 0}));
        append(room, quad({x, 0, 4}, {0, 3, 0}, {4, 0, 0}));
        for (const auto& [z, y, width] : {std::array{0.0f, 0.0f, jamb}, {jamb, 2.1f, door}, {4 - jamb, 0.0f, jamb}}) {
            const float left = index == 0 ? 0 : y;
            const float right = index + 1 == walls.size() ? 0 : y;
            append(room, quad({x, left, z}, {0, 3 - left, 0}, {0, 0, width}));
            append(room, quad({x + 4, right, z}, {0, 0, width}, {0, 3 - right, 0}));
        }
        addSurface(scene, room, walls[index]);
    }
    return scene;
}

struct ReflectionOptions {
    ReflectionSettings reflections;
    LayerPatterns patterns;
    Image sky;
    LayoutSettings layout{.size = 64};
};

struct ReflectingBake {
    AtlasLayout layout;
    BakedFolder folder;
    Reflections reflections;
    std::vector<std::string> warnings;
};

inline ReflectingBake bakeWithReflections(const Scene& scene, const ReflectionOptions& options = {}) {
    Journal journal;
    const Environment environment{options.sky};
    const bool hasSky = !options.sky.pixels.empty();
    const LightLayers layers = assignLayers(scene, options.patterns, hasSky);
    ReflectingBake bake{layOutAtlas(scene, options.layout, journal)};
    const LightmapJob job{scene, bake.layout, layers, hasSky ? &environment : nullptr, {32, 1, 32, 1500}};
    const Lightmaps maps = finishLightmaps(job, traceLight(job, {}, journal), nullptr, journal);
    bake.reflections = bakeReflections(job, maps, options.reflections, journal).value_or(Reflections());
    bake.folder = toBakedFolder(maps, PixelFormat::Rgb9e5);
    bake.folder.reflections = bake.reflections;
    bake.warnings = journal.warnings();
    return bake;
}

}  // namespace bake::test
