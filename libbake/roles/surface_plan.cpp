#include "bake/roles/surface_plan.h"

#include <cassert>
#include <map>

namespace bake {
namespace {

/// An edge is split while the need along it may vary by more than this factor: one step between densities.
constexpr float kMostVariation = 2;
/// Each split halves one edge, so this allows for ground that is a million times as wide as a shadow.
constexpr int kMostSplits = 48;

float nearestPowerOfTwo(float value) { return std::exp2(std::round(std::log2(value))); }

class Planner {
public:
    Planner(const Surface& surface, const Nearness& nearness)
        : surface_(surface), nearness_(nearness), positions_(surface.positions) {}

    void add(const Triangle& triangle, const TriangleUse& use, int splits = 0) {
        const bool seen = std::max(use.front ? use.need.front : 0, use.back ? use.need.back : 0) > kNeedOfUnseen;
        const int edge = use.vast && seen && !surface_.deformed && splits < kMostSplits ? edgeToSplit(triangle) : -1;
        if (edge < 0) return emit(triangle, use);
        const uint32_t from = triangle[size_t(edge)];
        const uint32_t to = triangle[size_t(edge + 1) % 3];
        const uint32_t opposite = triangle[size_t(edge + 2) % 3];
        const uint32_t middle = midpointOf(from, to);
        add({from, middle, opposite}, use, splits + 1);
        add({middle, to, opposite}, use, splits + 1);
    }

    SurfacePlan finish() {
        plan_.needsOfPaired.insert(plan_.needsOfPaired.end(), backNeeds_.begin(), backNeeds_.end());
        return std::move(plan_);
    }

private:
    /// The least that any scenery gets.
    float leastNeed() const { return nearness_.evenNeed() / 4; }

    /// Whether an edge is split depends on its ends alone, so the triangles on both sides agree, and no crack opens.
    /// The longest goes first, which keeps the parts from growing thin.
    int edgeToSplit(const Triangle& triangle) const {
        int longest = -1;
        float longestHalf = 0;
        for (int edge = 0; edge < 3; ++edge) {
            const Vec3 from = positions_[triangle[size_t(edge)]];
            const Vec3 to = positions_[triangle[size_t(edge + 1) % 3]];
            const Vec3 middle = (from + to) * 0.5f;
            const float half = length(to - from) / 2;
            if (half <= longestHalf) continue;
            const float most = nearness_.needAt(middle, half, leastNeed());
            if (most <= kMostVariation * nearness_.needAt(middle, -half, leastNeed())) continue;
            longest = edge;
            longestHalf = half;
        }
        return longest;
    }

    uint32_t midpointOf(uint32_t a, uint32_t b) {
        const auto [entry, added] = midpoints_.try_emplace(std::minmax(a, b), uint32_t(positions_.size()));
        if (added) {
            positions_.push_back((positions_[a] + positions_[b]) * 0.5f);
            plan_.remesh.midpoints.push_back({a, b});
        }
        return entry->second;
    }

    float needOf(const Triangle& triangle, const TriangleUse& use, float ofSide) const {
        if (!use.vast) return ofSide;
        const float far = ofSide * nearness_.evenNeed();
        if (ofSide <= kNeedOfUnseen) return nearestPowerOfTwo(far);
        const Vec3 centre = (positions_[triangle[0]] + positions_[triangle[1]] + positions_[triangle[2]]) / 3;
        float radius = 0;
        for (const uint32_t vertex : triangle) radius = std::max(radius, length(positions_[vertex] - centre));
        return nearestPowerOfTwo(nearness_.needAt(centre, radius / 2, far));
    }

    void emit(const Triangle& triangle, const TriangleUse& use) {
        assert(use.front || use.back);
        if (use.front && use.back) {
            plan_.remesh.paired.push_back(triangle);
            plan_.needsOfPaired.push_back(needOf(triangle, use, use.need.front));
            backNeeds_.push_back(needOf(triangle, use, use.need.back));
            return;
        }
        plan_.remesh.single.push_back(triangle);
        plan_.remesh.turned.push_back(use.back);
        plan_.needsOfSingle.push_back(needOf(triangle, use, use.back ? use.need.back : use.need.front));
    }

    const Surface& surface_;
    const Nearness& nearness_;
    std::vector<Vec3> positions_;
    std::map<std::pair<uint32_t, uint32_t>, uint32_t> midpoints_;
    SurfacePlan plan_;
    std::vector<float> backNeeds_;
};

}  // namespace

SurfacePlan planSurface(const Surface& surface, std::span<const TriangleUse> uses, const Nearness& nearness) {
    assert(uses.size() == surface.triangles.size());
    Planner planner(surface, nearness);
    for (size_t triangle = 0; triangle < uses.size(); ++triangle)
        planner.add(surface.triangles[triangle], uses[triangle]);
    return planner.finish();
}

}  // namespace bake
