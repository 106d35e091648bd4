// An outline shell is inside out, so that only its far side is drawn, and its front looks straight at the mesh in it.
#include "bake/core/parallel.h"
#include "bake/roles/finders.h"

namespace bake {
namespace {

/// In diagonals of the shell's piece. What stands in a room is farther from most of its walls.
constexpr float kWidestGap = 0.08f;
/// The share of the shell that has the mesh so near. The rest is where shells run into each other, or past an edge.
constexpr float kLeastCovered = 0.55f;
/// A cube's volume is 0.068 of its area to the power of 1.5, and a plank's about this. A sheet has none.
constexpr double kLeastVolume = 0.002;
constexpr uint32_t kLooks = 256;

/// Negative if the fronts face inwards. It is taken about the piece's own middle, so that a hole changes it little.
double signedVolumeOf(const Scene& scene, const Region& piece) {
    const Surface& surface = scene.surfaces[piece.surface];
    double volume = 0;
    for (const uint32_t triangle : piece.triangles) {
        const Vec3 corner = surface.positions[surface.triangles[triangle][0]];
        volume += dot(corner - piece.bounds.centre(), areaNormal(surface, triangle)) / 6;
    }
    return volume;
}

std::vector<bool> insideOutSurfaces(const Scene& scene, const Pieces& pieces) {
    std::vector<double> volumes(scene.surfaces.size()), measures(volumes.size());
    for (const Region& piece : pieces.all) {
        volumes[piece.surface] += signedVolumeOf(scene, piece);
        measures[piece.surface] += std::pow(piece.area, 1.5);
    }
    std::vector<bool> insideOut(volumes.size());
    for (size_t i = 0; i < volumes.size(); ++i) insideOut[i] = volumes[i] < -kLeastVolume * measures[i];
    return insideOut;
}

bool hugsAnother(const Scene& scene, const Pieces& pieces, const Tracer& drawn, uint32_t index) {
    constexpr float kFacing = 0.7f;
    const Region shell = wholeOf(scene, index);
    Random random(shell.seed());
    uint32_t covered = 0;
    for (uint32_t i = 0; i < kLooks; ++i) {
        const SurfacePoint point = shell.pointAt(i, kLooks, random);
        const Foothold from = footholdAt(scene, point);
        const Ray ray{from.position, from.normal, kWidestGap * pieces.all[pieces.indexAt(point)].size()};
        const Hit hit = firstHit(scene, drawn, ray, [&](const Hit& met) {
            const bool visible = !met.backFace || scene.isTwoSided(scene.surfaces[met.point.surface]);
            return met.point.surface != index && visible && std::abs(dot(normalize(met.across), from.normal)) > kFacing;
        });
        if (hit) ++covered;
    }
    return float(covered) >= kLeastCovered * kLooks;
}

}  // namespace

void findOutlines(Scene& scene, const Pieces& pieces, const Tracer& drawn, Journal& journal) {
    const std::vector<bool> insideOut = insideOutSurfaces(scene, pieces);
    std::vector<uint8_t> found(scene.surfaces.size());
    parallelFor(found.size(), [&](size_t index) {
        const Surface& surface = scene.surfaces[index];
        if (insideOut[index] && isUndecided(scene, surface) && !showsBothSides(scene, surface))
            found[index] = hugsAnother(scene, pieces, drawn, uint32_t(index));
    });
    for (size_t index = 0; index < found.size(); ++index) {
        if (found[index] == 0) continue;
        Surface& surface = scene.surfaces[index];
        surface.role.blocks = false;
        surface.role.texelShare = 0;
        journal.decide(nameOf(scene, surface), "outline", "it blocks no light, and takes next to no texels");
    }
}

}  // namespace bake
