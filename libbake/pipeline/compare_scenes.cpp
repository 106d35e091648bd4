#include "bake/pipeline/compare_scenes.h"

#include "bake/format/error.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

// These put each kind of change on the scale of the tolerance. At its default of 1%, a thing may move by a thousandth
// of its size, a lightmap coordinate by half a texel of 1024, one vertex's occlusion by 0.2, and the cones by one
// degree.
constexpr double kMoveWeight = 10, kUvWeight = 20, kVertexLeeway = 20, kTurnLeeway = 2;

/// A quick look at a scene from above and in front: its surfaces as dots, shaded by their slope and their cones.
Image sketchOf(const Scene& scene, const Box& bounds) {
    constexpr int kSize = 384;
    const Frame frame{{0.8f, 0, -0.6f}, {-0.36f, 0.8f, -0.48f}, {0.48f, 0.6f, 0.64f}};
    const float scale = kSize / (length(bounds.size()) + 1e-20f);
    Image image(kSize, kSize);
    Grid<float> nearest(kSize, kSize, -INFINITY);
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
            const float covered = dot(areaNormal(surface, triangle), frame.z) * square(scale);
            // `covered` is twice the triangle's pixels, so each gets four dots, which leaves no holes.
            const auto dots = covered > 0 ? uint32_t(std::min(2 * covered, 1e6f)) + 1 : 0;
            for (uint32_t i = 0; i < dots; ++i) {
                const SurfacePoint point{index, triangle, uniformBarycentrics(latticePoint(i, dots))};
                const Vec3 at = frame.toLocal(positionAt(scene, point) - bounds.centre()) * scale,
                           normal = normalAt(scene, point);
                if (!(maxComponent(abs(at)) < kSize / 2.0f - 1)) continue;
                const int x = int(at.x + kSize / 2.0f), y = int(kSize / 2.0f - at.y);
                if (at.z < nearest.at(x, y)) continue;
                const auto open = [&](size_t corner) {
                    return surface.cones.empty()
                               ? 1
                               : ambientOcclusion(surface.cones[surface.triangles[triangle][corner]], normal);
                };
                nearest.at(x, y) = at.z;
                image.at(x, y) = Vec3::all((0.6f + 0.4f * dot(normal, frame.y)) *
                                           interpolate(open(0), open(1), open(2), point.barycentrics));
            }
        }
    }
    return image;
}

double relative(Vec3 a, Vec3 b) {
    return maxComponent(abs(a - b)) / std::max({maxComponent(a), maxComponent(b), 1e-20f});
}

Difference compareSurfaces(const Surface& a, const Surface& b, Vec3 shift) {
    if (a.triangles.size() != b.triangles.size())
        return {INFINITY, concat("the triangles went from ", a.triangles.size(), " to ", b.triangles.size())};
    if (a.cones.empty() != b.cones.empty() || a.uvs.size() != b.uvs.size())
        return {INFINITY, "cones or a UV set came or went"};
    Box bounds;
    double moved = 0, slid = 0, turned = 0, occlusion = 0, worstOcclusion = 0;
    const size_t corners = 3 * a.triangles.size();
    for (size_t corner = 0; corner < corners; ++corner) {
        const uint32_t i = a.triangles[corner / 3][corner % 3], j = b.triangles[corner / 3][corner % 3];
        bounds.add(a.positions[i]);
        moved = std::max<double>(moved, length(b.positions[j] + shift - a.positions[i]));
        if (a.uvs.size() > 1) slid = std::max<double>(slid, length(b.uvs[1][j] - a.uvs[1][i]));
        if (a.cones.empty()) continue;
        const Vec3 normal = a.normals.empty() ? a.cones[i].axis : a.normals[i];
        const float was = ambientOcclusion(a.cones[i], normal), is = ambientOcclusion(b.cones[j], normal);
        // The axis of a nearly closed cone means little.
        turned += std::min(was, is) * length(a.cones[i].axis - b.cones[j].axis) / double(corners);
        occlusion += std::abs(is - was) / double(corners);
        worstOcclusion = std::max<double>(worstOcclusion, std::abs(is - was));
    }
    Difference result{kMoveWeight * moved / (length(bounds.size()) + 1e-20), concat("moved by ", moved, " m")};
    result.include({kUvWeight * slid, concat("its lightmap UVs moved by ", percent(slid), " of the atlas")});
    result.include({std::max(occlusion, worstOcclusion / kVertexLeeway),
                    concat("occlusion changed by ", percent(occlusion), " overall and ", percent(worstOcclusion),
                           " at a vertex")});
    result.include({turned / kTurnLeeway, concat("cones turned by ", turned * 180 / kPi, " degrees on average")});
    return result;
}

/// For scenes with as many surfaces, lights and images.
Difference compareParts(const Scene& before, const Scene& after, const Box& bounds) {
    Difference result;
    Vec3 shift;
    for (int axis = 0; axis < 3; ++axis) shift[axis] = float(after.origin[axis] - before.origin[axis]);
    for (size_t i = 0; i < before.surfaces.size(); ++i) {
        const std::string name = concat("node '", after.nodes[after.surfaces[i].node].name, "'");
        const Material &a = before.materials[before.surfaces[i].material],
                       &b = after.materials[after.surfaces[i].material];
        result.include(compareSurfaces(before.surfaces[i], after.surfaces[i], shift), name);
        const double change =
            std::max({relative(a.baseColor.xyz(), b.baseColor.xyz()), relative(a.emission, b.emission),
                      relative({a.metallic, a.roughness, a.baseColor.w}, {b.metallic, b.roughness, b.baseColor.w})});
        result.include({change, concat("its material changed by ", percent(change))}, name);
    }
    for (size_t i = 0; i < before.lights.size(); ++i) {
        const Light &a = before.lights[i], &b = after.lights[i];
        const double moved = length(b.position + shift - a.position) / (length(bounds.size()) + 1e-20) +
                             length(b.direction - a.direction);
        result.include({relative(a.intensity, b.intensity),
                        concat("light '", b.name, "' changed by ", percent(relative(a.intensity, b.intensity)))});
        result.include({kMoveWeight * moved, concat("light '", b.name, "' moved")});
        if (before.nodes[a.node].marks.mode != after.nodes[b.node].marks.mode)
            result.include({INFINITY, concat("light '", b.name, "' is baked in another way")});
    }
    const auto values = [](Rgba8 pixel) {
        return Vec3{float(pixel[0]), float(pixel[1]), float(pixel[2])} * (float(pixel[3]) / (255.0f * 255.0f));
    };
    for (size_t i = 0; i < before.images.size(); ++i) {
        result.include(compareTables(mapPixels(before.images[i], values), mapPixels(after.images[i], values)),
                       concat("image ", i));
    }
    return result;
}

std::string countsOf(const Scene& scene) {
    return concat(scene.surfaces.size(), " surfaces, ", scene.lights.size(), " lights and ", scene.images.size(),
                  " images");
}

}  // namespace

Difference compareScenes(const Scene& before, const Scene& after) {
    const Box bounds = boundsOf(before);
    Difference result{INFINITY, concat("it went from ", countsOf(before), " to ", countsOf(after))};
    if (countsOf(before) == countsOf(after)) result = compareParts(before, after, bounds);
    if (result.amount > 0 && result.before.pixels.empty()) {
        result.before = sketchOf(before, bounds);
        result.after = sketchOf(after, bounds);
    }
    return result;
}

}  // namespace bake
