#include "bake/atlas/keep_places.h"

#include "bake/atlas/unwrap.h"
#include "bake/atlas/weighted_median.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

/// What keeps its place may have this many times the area that it would get afresh, or as many times less: a quarter
/// more or a fifth less along each side.
constexpr double kAreaTolerance = 1.56;

/// A triangle of the present charts, filed under the earlier triangle that it is.
struct Successor {
    TriangleId id;
    float area = 0;  ///< In texels, if it were packed afresh.
};

/// Packing stretches a chart to whole texels, which can change its area by about the length of two of its sides.
bool isAboutAsDense(const KeptChart& chart, int size, double freshArea) {
    const Vec2 extent = Rectangle(chart.uvs).size() * float(size);
    const double area = flatArea(chart.uvs) * size * size;
    const double rounding = extent.x + extent.y;
    return area > 0 && area <= kAreaTolerance * freshArea + rounding && freshArea <= kAreaTolerance * area + rounding;
}

void removeTriangles(std::vector<Chart>& charts, std::span<const KeptChart> kept, const Scene& scene) {
    std::vector<std::vector<bool>> isKept;
    for (const Surface& surface : scene.surfaces) isKept.emplace_back(surface.triangles.size());
    for (const KeptChart& chart : kept) {
        for (const TriangleId id : chart.triangles) isKept[id.surface][id.triangle] = true;
    }
    for (Chart& chart : charts) {
        Chart rest{chart.surface};
        for (size_t i = 0; i < chart.triangles.size(); ++i) {
            if (isKept[chart.surface][chart.triangles[i]]) continue;
            rest.triangles.push_back(chart.triangles[i]);
            for (const Vec2 corner : triangleAt(chart.corners, i)) rest.corners.push_back(corner);
        }
        if (rest.triangles.size() == chart.triangles.size()) continue;
        if (!rest.triangles.empty()) settle(rest, flatArea(rest.corners));
        chart = std::move(rest);
    }
    std::erase_if(charts, [](const Chart& chart) { return chart.triangles.empty(); });
}

double areaOf(Extent extent) { return double(extent.width) * extent.height; }

/// How many times larger the larger one is.
double misfit(Extent a, Extent b) { return std::max(areaOf(a) / areaOf(b), areaOf(b) / areaOf(a)); }

/// A sheet keeps its spacing in a rectangle that it had, and in a whole multiple of one.
Extent nearestSoundExtent(std::span<const Extent> sound, Extent wanted, int size) {
    Extent best = sound[0];
    for (const Extent extent : sound) {
        const auto nearest = int(std::lround(std::sqrt(areaOf(wanted) / areaOf(extent))));
        const int factor = std::max(std::min(nearest, size / std::max(extent.width, extent.height)), 1);
        const Extent multiple{factor * extent.width, factor * extent.height};
        if (misfit(multiple, wanted) < misfit(best, wanted)) best = multiple;
    }
    return best;
}

}  // namespace

PlaceKeeper::PlaceKeeper(const Scene& scene, const EarlierAtlas& earlier, const Spacing& spacing)
    : scene_(scene), earlier_(earlier), spacing_(spacing), matches_(findEarlierTriangles(scene, earlier.scene)) {
    const auto isOnPage = [](Vec2 uv) { return uv.x >= 0 && uv.y >= 0 && uv.x <= 1 && uv.y <= 1; };
    for (std::vector<TriangleId>& triangles : matches_) {
        for (TriangleId& match : triangles) {
            if (!match) continue;
            const bool lit = !lightmapUvs(earlier.scene, earlier.scene.surfaces[match.surface]).empty();
            if (!lit || !std::ranges::all_of(atlasUvsOf(match), isOnPage)) match = {};
        }
    }
}

std::array<Vec2, 3> PlaceKeeper::meshUvsOf(TriangleId earlier) const {
    const Surface& surface = earlier_.scene.surfaces[earlier.surface];
    const std::span<const Vec2> uvs = lightmapUvs(earlier_.scene, surface);
    const auto& [a, b, c] = surface.triangles[earlier.triangle];
    return {uvs[a], uvs[b], uvs[c]};
}

std::array<Vec2, 3> PlaceKeeper::atlasUvsOf(TriangleId earlier) const {
    std::array<Vec2, 3> uvs = meshUvsOf(earlier);
    for (Vec2& uv : uvs) uv = earlier_.places[earlier.surface](uv);
    return uvs;
}

std::optional<float> PlaceKeeper::earlierDensity(std::span<const Chart> charts) const {
    std::vector<Weighted> densities;
    for (const Chart& chart : charts) {
        double area = 0;
        double uvArea = 0;
        for (size_t i = 0; i < chart.triangles.size(); ++i) {
            const TriangleId match = matches_[chart.surface][chart.triangles[i]];
            if (!match) continue;
            area += std::abs(signedArea(triangleAt(chart.corners, i)));
            uvArea += std::abs(signedArea(atlasUvsOf(match)));
        }
        if (area > 0 && uvArea > 0) densities.push_back({std::sqrt(uvArea / area) * earlier_.size, area});
    }
    const std::optional<double> median = weightedMedian(std::move(densities));
    if (!median) return {};
    return float(*median);
}

bool PlaceKeeper::reserve(const KeptChart& chart, PagePacker& pages) const {
    std::vector<Vec2> corners = chart.uvs;
    for (Vec2& corner : corners) corner = corner * float(earlier_.size) - Vec2{0.5f, 0.5f};
    const Vec2 low = Rectangle(corners).low;
    const int left = int(std::floor(low.x)) - spacing_.padding;
    const int top = int(std::floor(low.y)) - spacing_.padding;
    if (left < 0 || top < 0) return false;
    const int block = spacing_.blockSize;
    const Spot spot{chart.page, left / block, top / block};
    for (Vec2& corner : corners) corner = corner - Vec2{float(spot.left * block), float(spot.top * block)};
    return pages.reserve(footprintOf(corners, spacing_), spot);
}

std::vector<KeptChart> PlaceKeeper::keepCharts(std::vector<Chart>& charts, float texelsPerMetre,
                                               PagePacker& pages) const {
    const std::vector<Surface>& surfaces = earlier_.scene.surfaces;
    std::vector<std::vector<Successor>> successors(surfaces.size());
    for (const Chart& chart : charts) {
        for (size_t i = 0; i < chart.triangles.size(); ++i) {
            const TriangleId match = matches_[chart.surface][chart.triangles[i]];
            if (!match) continue;
            const float area = std::abs(signedArea(triangleAt(chart.corners, i))) * square(texelsPerMetre);
            successors[match.surface].resize(surfaces[match.surface].triangles.size());
            successors[match.surface][match.triangle] = {{chart.surface, chart.triangles[i]}, area};
        }
    }

    std::vector<std::vector<KeptChart>> unchanged(surfaces.size());
    parallelFor(surfaces.size(), [&](size_t surface) {
        if (successors[surface].empty()) return;
        std::vector<Vec2> uvs;
        for (uint32_t triangle = 0; triangle < successors[surface].size(); ++triangle)
            std::ranges::copy(atlasUvsOf({uint32_t(surface), triangle}), std::back_inserter(uvs));
        const std::vector<uint32_t> labels = islandLabels(surfaces[surface], uvs);
        std::map<uint32_t, std::vector<uint32_t>> islands;
        for (uint32_t triangle = 0; triangle < labels.size(); ++triangle) islands[labels[triangle]].push_back(triangle);

        for (const auto& island : islands) {
            KeptChart chart{earlier_.places[surface].page};
            double freshArea = 0;
            bool whole = true;
            for (const uint32_t triangle : island.second) {
                const Successor& successor = successors[surface][triangle];
                if (!successor.id) {
                    whole &= signedArea(triangleAt(uvs, triangle)) == 0;
                    continue;
                }
                chart.triangles.push_back(successor.id);
                std::ranges::copy(triangleAt(uvs, triangle), std::back_inserter(chart.uvs));
                freshArea += successor.area;
            }
            if (whole && isAboutAsDense(chart, earlier_.size, freshArea))
                unchanged[surface].push_back(std::move(chart));
        }
    });

    std::vector<KeptChart> kept;
    for (KeptChart& chart : joined(std::move(unchanged))) {
        if (reserve(chart, pages)) kept.push_back(std::move(chart));
    }
    removeTriangles(charts, kept, scene_);
    return kept;
}

std::optional<PlaceKeeper::EarlierInstance> PlaceKeeper::earlierInstance(
    const InstancedMesh& mesh, const InstancedMesh::Instance& instance) const {
    const TriangleId first = matches_[instance.surfaces[0]][0];
    if (!first || earlier_.places[first.surface].scale == Vec2{1, 1}) return {};
    EarlierInstance found{earlier_.places[first.surface]};
    for (size_t part = 0; part < instance.surfaces.size(); ++part) {
        std::vector<Vec2> uvs;
        for (const TriangleId match : matches_[instance.surfaces[part]]) {
            if (!match || earlier_.places[match.surface] != found.place) return {};
            std::ranges::copy(meshUvsOf(match), std::back_inserter(uvs));
        }
        found.uvs.push_back(inCornerOrderOf(scene_.surfaces[mesh.surfaces[part]],
                                            scene_.surfaces[instance.surfaces[part]], std::move(uvs)));
    }
    return found;
}

void PlaceKeeper::keepInstances(InstancedMesh& mesh, float texelsPerMetre, PagePacker& pages) const {
    const auto texels = [&](float uv) { return int(std::lround(saturate(uv) * float(earlier_.size))); };
    const int block = spacing_.blockSize;
    Sheet sheet{{}, sheetOf(scene_, mesh, texelsPerMetre, spacing_).extents};
    std::vector<Extent> sound;
    for (size_t index = 0; index < mesh.instances.size(); ++index) {
        const std::optional<EarlierInstance> was = earlierInstance(mesh, mesh.instances[index]);
        if (!was || (!sheet.uvs.empty() && was->uvs != sheet.uvs)) continue;
        const Extent extent{texels(was->place.scale.x), texels(was->place.scale.y)};
        const int left = texels(was->place.offset.x);
        const int top = texels(was->place.offset.y);
        // Both the sheet and the rectangle were rounded to texels.
        if (!(misfit(extent, sheet.extents[index]) <= kAreaTolerance * kAreaTolerance)) continue;
        const Footprint footprint = rectangleFootprint(spacing_.cellsFor(left % block + extent.width),
                                                       spacing_.cellsFor(top % block + extent.height));
        if (!pages.reserve(footprint, {was->place.page, left / block, top / block})) continue;
        mesh.instances[index].keptPlace = was->place;
        sheet.uvs = was->uvs;
        sheet.extents[index] = extent;
        sound.push_back(extent);
    }
    if (sound.empty()) return;
    for (size_t index = 0; index < mesh.instances.size(); ++index) {
        if (!mesh.instances[index].keptPlace)
            sheet.extents[index] = nearestSoundExtent(sound, sheet.extents[index], earlier_.size);
    }
    mesh.keptSheet = std::move(sheet);
}

}  // namespace bake
