// Path-traces points spread evenly over a baked scene, for judging any lightmap with the same atlas.
#include "bake/core/parallel.h"
#include "bake/format/json.h"
#include "bake/preview/reference_tracer.h"
#include "bake/trace/foothold.h"
#include "common/tool.h"

namespace bake {
namespace {

struct Options {
    Path input, output;
    int points = 1000, samples = 8192;
};

std::vector<SurfacePoint> spreadPoints(const Scene& scene, int count) {
    double total = 0, owed = 0;
    for (const Surface& surface : scene.surfaces) total += areaOf(surface);
    std::vector<SurfacePoint> points;
    Random random(1);
    for (uint32_t surface = 0; surface < scene.surfaces.size(); ++surface) {
        for (uint32_t triangle = 0; triangle < scene.surfaces[surface].triangles.size(); ++triangle) {
            owed += length(areaNormal(scene.surfaces[surface], triangle)) / 2 / total * count;
            while (double(points.size()) < owed)
                points.push_back({surface, triangle, uniformBarycentrics(random.uniform2())});
        }
    }
    return points;
}

void declare(Flags& flags, Options& options) {
    flags.path("DIR", "", options.input, "A baked folder.").required();
    flags.output("FILE", options.output, "JSON: a row of u, v and RGB irradiance / pi for each point.");
    flags.number("--points", "N", options.points, 1, 1 << 20, "How many points.");
    flags.number("--samples", "N", options.samples, 1, 1 << 20, "Paths from each.");
}

void work(const Options& options, Run& run) {
    const StageSet set = readStageSet(options.input, run.journal);
    const ReferenceTracer reference(set, {.view = "lightmap"});
    const std::vector<SurfacePoint> points = spreadPoints(set.scene, options.points);
    std::vector<Json> rows(points.size());
    parallelFor(points.size(), [&](size_t index) {
        const SurfacePoint& point = points[index];
        const Surface& surface = set.scene.surfaces[point.surface];
        const Vec2 uv = interpolate(surface.uvs.at(1), surface.triangles[point.triangle], point.barycentrics);
        const Vec3 light =
            reference.irradiance(footholdAt(set.scene, point).position, normalAt(set.scene, point), options.samples);
        rows[index] = Json::array({uv.x, uv.y, light.x, light.y, light.z});
    });
    run.outputs.add(options.output, Json::arrayOf(rows).dump());
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"trace-reference", "Path-traces points of a baked scene.", "baked -o points.json"},
                         bake::declare, bake::work);
}
