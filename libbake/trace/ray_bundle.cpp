#include "bake/trace/ray_bundle.h"

#include <numeric>

namespace bake {
namespace {

/// Along an edge of an octant. A hemisphere then has 144 cells, so a usual bundle has about a packet in each.
constexpr uint32_t kCellsAlong = 8;
constexpr uint32_t kCells = 8 * kCellsAlong * kCellsAlong;

/// Octant by octant, since Embree parts a packet by the signs of its directions. Within one, the rows of its face of
/// the octahedron run back and forth, so that cells which follow each other lie side by side.
uint32_t cellOf(Vec3 direction) {
    const Vec3 size = abs(direction);
    const float toCells = float(kCellsAlong) / (size.x + size.y + size.z);
    // This way round, std::min() also turns what is not a number into the last cell.
    const auto row = uint32_t(std::min(float(kCellsAlong - 1), size.x * toCells));
    const auto column = uint32_t(std::min(float(kCellsAlong - 1), size.y * toCells));
    const uint32_t octant = uint32_t(direction.x < 0) + 2 * uint32_t(direction.y < 0) + 4 * uint32_t(direction.z < 0);
    const uint32_t alongRow = row % 2 == 0 ? column : kCellsAlong - 1 - column;
    return (octant * kCellsAlong + row) * kCellsAlong + alongRow;
}

}  // namespace

void RayBundle::sort(std::span<const Ray> rays) {
    places_.resize(rays.size());
    for (size_t i = 0; i < rays.size(); ++i) places_[i] = cellOf(rays[i].direction);
    std::array<uint32_t, kCells> next{};
    for (const uint32_t cell : places_) ++next[cell];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0u);
    sorted_.resize(rays.size());
    for (size_t i = 0; i < rays.size(); ++i) {
        places_[i] = next[places_[i]]++;
        sorted_[places_[i]] = rays[i];
    }
}

void RayBundle::intersect(const Tracer& tracer, std::span<const Ray> rays, std::span<Hit> hits) {
    if (rays.size() < kLeastRays || tracer.empty()) return tracer.intersect(rays, hits);
    sort(rays);
    hits_.resize(rays.size());
    tracer.intersect(sorted_, hits_, Spread::Narrow);
    for (size_t i = 0; i < rays.size(); ++i) hits[i] = hits_[places_[i]];
}

void RayBundle::occluded(const Tracer& tracer, std::span<const Ray> rays, std::span<uint8_t> blocked) {
    if (rays.size() < kLeastRays || tracer.empty()) return tracer.occluded(rays, blocked);
    sort(rays);
    blocked_.resize(rays.size());
    tracer.occluded(sorted_, blocked_, Spread::Narrow);
    for (size_t i = 0; i < rays.size(); ++i) blocked[i] = blocked_[places_[i]];
}

}  // namespace bake
