#include "bake/roles/detail.h"

namespace bake {
namespace {

/// Scenery is at least this many times as long as the largest piece of the detail ...
constexpr float kStepInSize = 3;
/// ... and has this many times its area. With less, the detail keeps a quarter of its density without any help.
constexpr double kStepInArea = 16;
/// Hills and towers are scenery only past this step, or a bulb would make scenery of the table under it.
constexpr float kLeapInSize = 30;
/// The share of the area that may lie outside the detail's bounds, on each side.
constexpr double kStrayShare = 0.02;

/// The value that pieces with kStrayShare of the area lie below.
template <class Value>
float lowQuantile(const Pieces& pieces, const std::vector<uint32_t>& chosen, double area, const Value& valueOf) {
    std::vector<uint32_t> order = chosen;
    std::ranges::sort(order, {}, [&](uint32_t index) { return valueOf(pieces.all[index].bounds); });
    double passed = 0;
    for (const uint32_t index : order) {
        passed += pieces.all[index].area;
        if (passed >= kStrayShare * area) return valueOf(pieces.all[index].bounds);
    }
    return 0;
}

Box boundsWithoutStrays(const Pieces& pieces, const std::vector<uint32_t>& chosen, double area) {
    Box bounds;
    if (chosen.empty()) return bounds;
    for (int axis = 0; axis < 3; ++axis) {
        bounds.low[axis] = lowQuantile(pieces, chosen, area, [&](const Box& box) { return box.low[axis]; });
        bounds.high[axis] = -lowQuantile(pieces, chosen, area, [&](const Box& box) { return -box.high[axis]; });
    }
    return bounds;
}

/// Whether the large pieces are a room to the small ones. A hall is far larger than its chairs too, but its light
/// varies all over it.
bool roofs(const Scene& scene, const Pieces& pieces, const Tracer& tracer, std::span<const uint32_t> small,
           std::span<const uint32_t> large) {
    constexpr uint32_t kLooks = 128;
    // Hills hide less of the sky than this.
    constexpr float kRoofedShare = 0.4f;
    std::vector<bool> isLarge(pieces.all.size());
    for (const uint32_t index : large) isLarge[index] = true;
    const auto onLarge = [&](const Hit& hit) {
        const uint32_t piece = pieces.indexAt(hit.point);
        return piece != kInNone && isLarge[piece];
    };
    uint32_t roofed = 0;
    for (uint32_t i = 0; i < kLooks; ++i) {
        const Box& from = pieces.all[small[i * small.size() / kLooks]].bounds;
        const Vec3 up = cosineDirection(latticePoint(i * 37 % kLooks, kLooks));
        const Vec3 top{from.centre().x, from.high.y, from.centre().z};
        if (firstHit(scene, tracer, {top + Vec3{0, roundingAt(top), 0}, {up.x, up.z, up.y}}, onLarge)) ++roofed;
    }
    return float(roofed) > kRoofedShare * kLooks;
}

bool isLowAndWide(const Region& piece) {
    const Vec3 sides = piece.bounds.size();
    return sides.y < std::max(sides.x, sides.z) / kStepInSize;
}

/// How many of the pieces, from the smallest, are detail. Ground may lie within mountains, so scenery is taken off in
/// steps, from the largest.
size_t countOfDetail(const Scene& scene, const Pieces& pieces, const Tracer& tracer, std::span<const uint32_t> bySize) {
    std::vector<double> areaBelow{0};
    for (const uint32_t index : bySize) areaBelow.push_back(areaBelow.back() + pieces.all[index].area);
    size_t count = bySize.size();
    // Whether all that lies between the cut and `count` is flat, and of one size.
    bool allGround = true;
    for (size_t cut = count; cut-- > 1;) {
        const Region& smallest = pieces.all[bySize[cut]];
        if (scene.marksOf(scene.surfaces[smallest.surface]).fixed) break;
        allGround &= isLowAndWide(smallest);
        const float step = smallest.size() / pieces.all[bySize[cut - 1]].size();
        if (step < kStepInSize) continue;
        const bool dwarfs = areaBelow[count] - areaBelow[cut] >= kStepInArea * areaBelow[cut];
        if (!dwarfs || !(allGround || (step >= kLeapInSize && isLowAndWide(pieces.all[bySize[count - 1]])))) {
            allGround = false;
            continue;
        }
        if (roofs(scene, pieces, tracer, bySize.first(cut), bySize.subspan(cut))) break;
        count = cut;
        allGround = true;
    }
    return count;
}

}  // namespace

SceneDetail findDetail(const Scene& scene, const Pieces& pieces, const Tracer& tracer,
                       const std::function<bool(uint32_t)>& counts) {
    SceneDetail detail{std::vector<bool>(pieces.all.size())};
    std::vector<uint32_t> bySize;
    for (uint32_t index = 0; index < pieces.all.size(); ++index) {
        const uint32_t surface = pieces.all[index].surface;
        const Role& role = scene.surfaces[surface].role;
        if (role.texelShare > 0 && role.level == 0 && (!counts || counts(surface))) bySize.push_back(index);
    }
    std::ranges::sort(bySize, {},
                      [&](uint32_t index) { return std::pair(pieces.all[index].size(), pieces.all[index].seed()); });
    const size_t count = countOfDetail(scene, pieces, tracer, bySize);
    for (size_t i = 0; i < bySize.size(); ++i) {
        detail.vast[bySize[i]] = i >= count;
        (i < count ? detail.area : detail.vastArea) += pieces.all[bySize[i]].area;
    }
    bySize.resize(count);
    detail.bounds = boundsWithoutStrays(pieces, bySize, detail.area);
    detail.pieces = std::move(bySize);
    return detail;
}

Hit firstHit(const Scene& scene, const Tracer& tracer, Ray ray, const std::function<bool(const Hit&)>& wanted) {
    constexpr int kMostPassed = 64;
    float travelled = 0;
    for (int passed = 0; passed < kMostPassed && ray.reach > 0; ++passed) {
        Hit hit = tracer.intersect(ray);
        if (!hit) break;
        ray.reach -= hit.distance;
        travelled += hit.distance;
        hit.distance = travelled;
        if (wanted(hit)) return hit;
        ray.origin = footholdAt(scene, hit.point, hit.backFace ? Side::Front : Side::Back).position;
    }
    return {};
}

}  // namespace bake
