#include <cassert>
#include <optional>

#include "bake/core/parallel.h"
#include "bake/occlusion/cones.h"
#include "bake/occlusion/vertex_fit.h"

namespace bake {
namespace {

/// A few samples in every triangle, and more by area.
FitSamples placeSamples(const Scene& scene, const ProxyMesh& mesh) {
    // Three samples fix a linear function, and all their noise with it. A small scene can spare more.
    constexpr size_t kFewest = 3, kPlenty = 16, kSpare = 30'000;
    const size_t least = std::clamp(kSpare / std::max<size_t>(mesh.areas.size(), 1), kFewest, kPlenty);
    double total = 0;
    // A backdrop would take them all.
    std::vector<float> areas = mesh.areas;
    for (size_t i = 0; i < areas.size(); ++i) {
        areas[i] *= scene.surfaces[mesh.sources[i].surface].role.texelShare;
        total += areas[i];
    }
    // The floor lets a few large triangles find their small shadows, and the ceiling bounds a dense mesh's time.
    constexpr double kForEachTriangle = 64, kFewestByArea = 20e3, kMostByArea = 120e3;
    const auto triangles = double(mesh.areas.size());
    const double byArea = std::clamp(kForEachTriangle * triangles, kFewestByArea, kMostByArea) + triangles;
    FitSamples placed{{0}};
    for (const float area : areas)
        placed.firsts.push_back(placed.firsts.back() + std::max(least, size_t(std::llround(byArea * area / total))));
    placed.samples.resize(placed.firsts.back());
    return placed;
}

Vec2 placeOf(uint32_t index, uint32_t count) {
    // Three points near the corners pin a linear function down best.
    constexpr Vec2 kThree[] = {{1 / 6.f, 1 / 6.f}, {2 / 3.f, 1 / 6.f}, {1 / 6.f, 2 / 3.f}};
    return count == 3 ? kThree[index] : uniformBarycentrics(latticePoint(index, count));
}

/// Buried samples are all but left out. So are those on a facet that is far from the smooth surface it stands for.
float trustIn(const Scene& scene, const SurfacePoint& point, const VisibilitySample& seen) {
    constexpr float kTrustIfBuried = 1e-3f, kLeastTrust = 0.05f;
    // Trust is whole where the two normals are within 16 degrees, and all but gone at 26.
    constexpr float kFarCosine = 0.9f, kCosineRamp = 0.06f;
    const float agreement =
        std::abs(dot(normalAt(scene, point), normalize(areaNormal(scene.surfaces[point.surface], point.triangle))));
    return (seen.buried ? kTrustIfBuried : 1) * std::clamp((agreement - kFarCosine) / kCosineRamp, kLeastTrust, 1.0f);
}

void traceSamples(const Scene& scene, const ProxyMesh& mesh, const VisibilityTracer& tracer, FitSamples& placed,
                  Journal& journal) {
    Stage stage(journal, "trace", placed.samples.size());
    parallelBlocks(placed.samples.size(), 256, [&](size_t begin, size_t end) {
        auto triangle = size_t(std::ranges::upper_bound(placed.firsts, begin) - placed.firsts.begin()) - 1;
        for (size_t index = begin; index < end; ++index) {
            if (index == placed.firsts[triangle + 1]) ++triangle;
            assert(index >= placed.firsts[triangle] && index < placed.firsts[triangle + 1]);
            SurfacePoint point = mesh.sources[triangle];
            point.barycentrics =
                placeOf(uint32_t(index - placed.firsts[triangle]), uint32_t(placed.of(triangle).size()));
            const VisibilitySample seen = tracer.trace(point, index);
            placed.samples[index] = {point.barycentrics, seen.moments, trustIn(scene, point, seen)};
        }
        stage.advance(end - begin);
    });
}

}  // namespace

VertexCones bakeVertexCones(const Scene& scene, const VisibilitySettings& settings, Journal& journal) {
    std::optional<VisibilityTracer> tracer;
    ProxyMesh mesh;
    {
        const Stage stage(journal, "prepare");
        parallelFor(2, [&](size_t job) {
            if (job == 0) tracer.emplace(scene, settings);
            if (job == 1) mesh = buildProxyMesh(scene);
        });
    }
    FitSamples samples = placeSamples(scene, mesh);
    traceSamples(scene, mesh, *tracer, samples, journal);
    journal.count("triangles", double(mesh.triangles.size()));
    journal.count("vertices", double(mesh.positions.size()));
    journal.count("rays", double(samples.samples.size()) * settings.rays);
    journal.count("max_distance", tracer->maxDistance());
    // The fit can use its memory.
    tracer.reset();

    const Stage stage(journal, "fit");
    const std::vector<VisibilityCone> fitted = fitVertexCones(mesh, samples);
    VertexCones cones(scene.surfaces.size());
    for (size_t surface = 0; surface < cones.size(); ++surface) {
        for (const uint32_t vertex : mesh.proxyVertices[surface]) cones[surface].push_back(fitted[vertex]);
    }
    return cones;
}

}  // namespace bake
