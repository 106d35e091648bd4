#include "bake/transport/cell_sizes.h"

#include <cassert>

namespace bake {
namespace {

/// Reflected light is smooth enough for one value to serve this many texels.
constexpr double kTexelsInCell = 16;
/// A small atlas still needs this many for a room's bounce to have its shape.
constexpr double kLeastCells = 6000;
/// On level ground each doubling of the distance adds a ring of 600 cells, however coarse the first ones are. This is
/// twenty of them, which come on top of the limit.
constexpr double kCellsInRings = 12000;
/// A surface's cells are at most 2^8 times as fine as the usual ones, however many texels it has.
constexpr double kMostHalvings = 8;

/// Its area, with each triangle counted as the atlas counts it, so that unseen faces do not coarsen the others' cells.
double neededAreaOf(const Surface& surface) {
    const std::vector<float>& needs = surface.role.needs;
    if (needs.empty()) return areaOf(surface);
    const float most = std::ranges::max(needs);
    double area = 0;
    for (uint32_t triangle = 0; triangle < needs.size(); ++triangle)
        area += square(needs[triangle] / most) * length(areaNormal(surface, triangle)) / 2;
    // All of it gets the cells of its best part, which must not come to many more than its share.
    constexpr double kMostExcess = 4;
    return std::max(area, areaOf(surface) / kMostExcess);
}

}  // namespace

CellSizes::CellSizes(const Scene& scene, std::span<const double> texels, size_t mostCells)
    : surfaces_(scene.surfaces.size()) {
    assert(texels.size() == scene.surfaces.size());
    std::vector<double> areas;
    const auto isEvenlyLit = [&](size_t i) { return texels[i] > 0 && areas[i] > 0 && !scene.surfaces[i].role.vast; };
    double litArea = 0, litTexels = 0, wholeArea = 0;
    for (size_t i = 0; i < scene.surfaces.size(); ++i) {
        const Surface& surface = scene.surfaces[i];
        areas.push_back(scene.takesPart(surface) && surface.role.blocks ? areaOf(surface) : 0);
        wholeArea += areas[i];
        if (!isEvenlyLit(i)) continue;
        litArea += areas[i];
        litTexels += texels[i];
        for (const Vec3 position : surface.positions) lit_.add(position);
    }
    if (wholeArea == 0) return;
    if (lit_.empty()) lit_ = boundsOf(scene);
    const auto most = double(mostCells);
    const double cells = std::clamp(litTexels / kTexelsInCell, std::min(kLeastCells, most), most);
    const double usual = std::sqrt(cells / (litArea > 0 ? litArea : wholeArea));
    for (size_t i = 0; i < areas.size(); ++i) {
        const bool lit = isEvenlyLit(i);
        const double own = lit ? std::sqrt(texels[i] / litTexels * cells / neededAreaOf(scene.surfaces[i])) : usual;
        const double halvings = std::min(std::round(std::log2(own / usual)), kMostHalvings);
        surfaces_[i] = {float(usual * std::exp2(halvings)), !lit && areas[i] > 0};
    }
    while (thinningCells(scene) > cells + kCellsInRings) {
        for (OnSurface& on : surfaces_) on.density /= on.thins ? 2 : 1;
    }
}

/// The integral of the density's square, by halving the triangle until that is about even over each part.
double CellSizes::cellsOnTriangle(uint32_t surface, std::array<Vec3, 3> corners, double area) const {
    constexpr double kFewCells = 16;
    const std::array edges{length(corners[1] - corners[0]), length(corners[2] - corners[1]),
                           length(corners[0] - corners[2])};
    const auto longest = std::ranges::max_element(edges);
    const Vec3 centre = (corners[0] + corners[1] + corners[2]) / 3;
    const double most = area * square(densityAt(surface, centre, *longest));
    const double least = area * square(densityAt(surface, centre, -*longest));
    if (most == least || most < kFewCells) return area * square(densityAt(surface, centre));
    std::rotate(corners.begin(), corners.begin() + (longest - edges.begin()), corners.end());
    const Vec3 middle = (corners[0] + corners[1]) * 0.5f;
    return cellsOnTriangle(surface, {corners[0], middle, corners[2]}, area / 2) +
           cellsOnTriangle(surface, {middle, corners[1], corners[2]}, area / 2);
}

double CellSizes::thinningCells(const Scene& scene) const {
    double cells = 0;
    for (uint32_t index = 0; index < surfaces_.size(); ++index) {
        if (!surfaces_[index].thins) continue;
        const Surface& surface = scene.surfaces[index];
        for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
            const auto& [a, b, c] = surface.triangles[triangle];
            const std::array corners{surface.positions[a], surface.positions[b], surface.positions[c]};
            cells += cellsOnTriangle(index, corners, length(areaNormal(surface, triangle)) / 2);
        }
    }
    return cells;
}

}  // namespace bake
