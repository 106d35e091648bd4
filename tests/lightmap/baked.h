// A lightmap baked in memory, and read as a GPU would.
#pragma once

#include "bake/lightmap/lightmap.h"
#include "support/fixtures.h"

namespace bake::test {

struct BakeOptions {
    int size = 64;
    Image sky;
    LayerPatterns patterns;
    LightmapSettings settings{.cacheCells = 1500};
};

struct Baked {
    Scene scene;
    AtlasLayout layout;
    Lightmaps maps;
    std::vector<Image> layers;

    explicit Baked(Scene source, const BakeOptions& options = {}) : scene(std::move(source)) {
        Journal journal;
        const Environment environment{options.sky};
        const LightLayers assigned = assignLayers(scene, options.patterns, !options.sky.pixels.empty());
        layout = layOutAtlas(scene, {.size = options.size}, journal);
        layers.resize(assigned.names.size());
        const LightmapJob job{scene, layout, assigned, options.sky.pixels.empty() ? nullptr : &environment,
                              options.settings};
        maps = finishLightmaps(
            job, traceLight(job, {}, journal), [&](size_t light, const Image& layer) { layers[light] = layer; },
            journal);
    }

    Vec3 at(const SurfacePoint& point) const {
        const Vec2* uvs = &layout.uvs[point.surface][3 * point.triangle];
        return bilinear(maps.staticLight, interpolate(uvs[0], uvs[1], uvs[2], point.barycentrics));
    }

    struct Sample {
        Vec3 position, normal, light;
    };

    /// About `count` points spread evenly over a surface.
    std::vector<Sample> samples(uint32_t surface, size_t count = 600) const {
        std::vector<Sample> all;
        const Surface& mesh = scene.surfaces[surface];
        const double area = areaOf(mesh);
        for (uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) {
            const auto points = uint32_t(std::lround(double(count) * length(areaNormal(mesh, triangle)) / 2 / area));
            for (uint32_t i = 0; i < points; ++i) {
                const SurfacePoint point{surface, triangle, uniformBarycentrics(latticePoint(i, points))};
                all.push_back({positionAt(scene, point), normalAt(scene, point), at(point)});
            }
        }
        return all;
    }

    /// The relative L1 error of a surface's static light.
    double errorOn(uint32_t surface, const std::function<Vec3(Vec3 position, Vec3 normal)>& exact,
                   size_t count = 600) const {
        std::vector<Vec3> got, wanted;
        for (const Sample& sample : samples(surface, count)) {
            got.push_back(sample.light);
            wanted.push_back(exact(sample.position, sample.normal));
        }
        return relativeError(got, wanted);
    }
};

inline Scene floorScene() {
    Scene scene;
    addSurface(scene, floorAt(0, 4), grey());
    return scene;
}

inline void addSun(Scene& scene, Vec3 direction, float lux) {
    addLight(scene, {.name = "sun",
                     .type = LightType::Directional,
                     .direction = normalize(direction),
                     .intensity = Vec3::all(lux)});
}

}  // namespace bake::test
