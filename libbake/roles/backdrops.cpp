// A backdrop is unlit or glows, closes off the sky all around the detail, and keeps far away from it.
#include <set>

#include "bake/roles/finders.h"

namespace bake {
namespace {

/// A sky box may be six meshes. Each is 82% as long as the whole box, and a dome's band or cap is at least this.
constexpr float kLeastShareOfLargest = 0.3f;
/// From the middle of the detail, in its diagonals. A room is nearer than that to what it holds.
constexpr float kLeastDistance = 1.5f;
/// The share of the sky that it hides. A dome may have a hole at its pole, or end above the horizon.
constexpr float kLeastCover = 0.85f;
constexpr uint32_t kLooks = 512;

std::vector<bool> candidatesIn(const Scene& scene, const Pieces& pieces) {
    std::vector<Box> bounds(scene.surfaces.size());
    for (const Region& piece : pieces.all) {
        const Surface& surface = scene.surfaces[piece.surface];
        const Material& material = scene.materials[surface.material];
        if (!isUndecided(scene, surface) || (!material.unlit && material.emission == Vec3{})) continue;
        bounds[piece.surface].add(piece.bounds.low);
        bounds[piece.surface].add(piece.bounds.high);
    }
    float largest = 0;
    for (const Box& box : bounds) largest = std::max(largest, length(box.size()));
    std::vector<bool> candidates(bounds.size());
    for (size_t i = 0; i < bounds.size(); ++i)
        candidates[i] = length(bounds[i].size()) > kLeastShareOfLargest * largest;
    return candidates;
}

}  // namespace

void findBackdrops(Scene& scene, const Pieces& pieces, const Tracer& drawn, Journal& journal) {
    const std::vector<bool> candidates = candidatesIn(scene, pieces);
    if (std::ranges::count(candidates, true) == 0) return;
    const SceneDetail rest = findDetail(scene, pieces, drawn, [&](uint32_t surface) { return !candidates[surface]; });
    if (rest.pieces.empty()) return;

    const float near = kLeastDistance * rest.size();
    std::set<uint32_t> far, close;
    uint32_t upward = 0, covered = 0;
    for (uint32_t i = 0; i < kLooks; ++i) {
        const Vec3 way = uniformDirection(latticePoint(i, kLooks), -1);
        const Ray ray{rest.bounds.centre(), {way.x, way.z, way.y}};
        float farthest = 0;
        // No hit is accepted, so that a layer of clouds and the dome behind it are both found.
        firstHit(scene, drawn, ray, [&](const Hit& hit) {
            if (!candidates[hit.point.surface]) return false;
            // A box's floor may lie right under the level, and be of one mesh with its sky.
            if (hit.distance >= near) far.insert(hit.point.surface);
            if (hit.distance < near && ray.direction.y > 0) close.insert(hit.point.surface);
            farthest = hit.distance;
            return false;
        });
        if (ray.direction.y <= 0) continue;
        ++upward;
        if (farthest >= near) ++covered;
    }
    if (float(covered) < kLeastCover * float(upward)) return;
    for (const uint32_t index : far) {
        Surface& surface = scene.surfaces[index];
        const Box bounds = wholeOf(scene, index).bounds;
        const bool underfoot = std::abs(bounds.high.y - rest.bounds.centre().y) < near;
        if (close.contains(index) || underfoot) continue;
        surface.role.backdrop = true;
        surface.role.blocks = false;
        surface.role.texelShare = 0;
        journal.decide(nameOf(scene, surface), "backdrop", "it blocks no light, and takes next to no texels");
    }
}

}  // namespace bake
