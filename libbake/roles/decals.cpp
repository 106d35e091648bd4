// A decal is a sheet that has another surface right behind it, nearly everywhere.
#include <set>

#include "bake/core/parallel.h"
#include "bake/roles/finders.h"

namespace bake {
namespace {

/// The widest gap, as a share of the decal's width: 6 mm for a sticker of 20 cm ...
constexpr float kGapInWidths = 0.03f;
/// ... and of the detail's size, since a wide floor can have a low storey under it.
constexpr float kGapInDetail = 0.003f;
/// A decal may hang over an edge or a joint.
constexpr uint32_t kLooks = 48, kMostMisses = 10;
constexpr float kParallel = 0.9f;

struct DecalSearch {
    const Scene& scene;
    const Pieces& pieces;
    const Tracer& drawn;
    float widestGap;

    /// The surfaces behind `side` of a point. Decals may lie in stacks.
    std::vector<uint32_t> behind(const SurfacePoint& point, Side side) const {
        const Foothold from = footholdAt(scene, point, side == Side::Front ? Side::Back : Side::Front);
        const float width = std::sqrt(pieces.all[pieces.indexAt(point)].area);
        std::vector<uint32_t> found;
        const Ray ray{from.position, from.normal, std::min(kGapInWidths * width, widestGap)};
        firstHit(scene, drawn, ray, [&](const Hit& hit) {
            const Surface& under = scene.surfaces[hit.point.surface];
            if (hit.point.surface == point.surface) return true;
            const bool visible = !hit.backFace || scene.isTwoSided(under);
            const bool parallel = std::abs(dot(normalize(hit.across), from.normal)) > kParallel;
            if (visible && parallel && under.role.texelShare > 0) found.push_back(hit.point.surface);
            return false;
        });
        return found;
    }

    /// Empty unless the surface is a decal.
    std::vector<uint32_t> under(uint32_t index) const {
        const Region sheet = wholeOf(scene, index);
        if (!(sheet.area > 0)) return {};
        const bool twoSided = showsBothSides(scene, scene.surfaces[index]);
        Random random(sheet.seed());
        std::set<uint32_t> all;
        uint32_t misses = 0;
        for (uint32_t i = 0; i < kLooks; ++i) {
            const SurfacePoint point = sheet.pointAt(i, kLooks, random);
            std::vector<uint32_t> found = behind(point, Side::Front);
            if (found.empty() && twoSided) found = behind(point, Side::Back);
            all.insert(found.begin(), found.end());
            if (found.empty()) ++misses;
            if (misses > kMostMisses) return {};
        }
        // One mesh may hold every decal of a level, and a small one may be alone on its wall.
        for (const uint32_t triangle : sheet.triangles) {
            const SurfacePoint middle{index, triangle, {1 / 3.f, 1 / 3.f}};
            for (const uint32_t surface : behind(middle, Side::Front)) all.insert(surface);
            for (const uint32_t surface : twoSided ? behind(middle, Side::Back) : std::vector<uint32_t>())
                all.insert(surface);
        }
        return {all.begin(), all.end()};
    }
};

}  // namespace

void findDecals(Scene& scene, const Pieces& pieces, const SceneDetail& detail, const Tracer& drawn, Journal& journal) {
    // On open ground a decal may be all the detail that there is, and then only its own width can tell.
    const float widestGap = (detail.vastArea > 0 ? kGapInWidths : kGapInDetail) * detail.size();
    const DecalSearch search{scene, pieces, drawn, widestGap};
    std::vector<std::vector<uint32_t>> under(scene.surfaces.size());
    parallelFor(under.size(), [&](size_t index) {
        const Surface& surface = scene.surfaces[index];
        if (isUndecided(scene, surface) && surface.role.level == 0) under[index] = search.under(uint32_t(index));
    });
    for (size_t index = 0; index < under.size(); ++index) {
        if (under[index].empty()) continue;
        Surface& surface = scene.surfaces[index];
        surface.role.liesOn = std::move(under[index]);
        journal.decide(nameOf(scene, surface), "decal",
                       "it does not darken '" + nameOf(scene, scene.surfaces[surface.role.liesOn[0]]) + "'");
    }
}

}  // namespace bake
