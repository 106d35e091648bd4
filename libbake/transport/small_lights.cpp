// A small light gives a patch the mean, over the patch's points and the light's own, of
//
//     illuminance * response(direction) * transmittance.
//
// Tracing every pair would be exact, and mostly wasted. So each patch takes one of three efforts, each of which is
// derived, with its bias, where its rays are queued. A patch that a wall is proven to hide takes none.
#include "bake/transport/small_lights.h"

#include <cassert>

#include "bake/transport/patch_tree.h"
#include "bake/transport/shadow_batch.h"

namespace bake {
namespace {

enum class Effort : uint8_t { Every, Scout, Faint, None };

/// With no more lamps than this in a layer, all of them together cost less than the noise of leaving some to chance.
constexpr size_t kFewLamps = 8;
/// A lamp is faint if it could add no more than this share to the light that a patch is known to have.
constexpr float kFaintShare = 0.02f;
/// A faint lamp's one ray is traced so often that it stands for at most this share of the known light.
constexpr float kLargestSpeck = kFaintShare / 8;

/// Two points are lit alike if the dimmer has this share of the other's light.
constexpr float kAlike = 0.85f;
/// Squares within this many of an uneven one are not trusted to be even.
constexpr int kDoubtReach = 2;

bool overlaps(const Box& a, const Box& b) {
    return maxComponent(a.low - b.high) <= 0 && maxComponent(b.low - a.high) <= 0;
}

/// Two points of a square that lie far apart, on either side of its middle.
std::array<size_t, 2> oppositeCorners(std::span<const ShadingPoint> points) {
    if (points.size() == PatchGrid::kWholePoints) return {1, 3};
    const auto farthestFrom = [&](Vec3 place) {
        const auto squaredDistance = [&](const ShadingPoint& point) {
            return dot(point.origin - place, point.origin - place);
        };
        return size_t(std::ranges::max_element(points, {}, squaredDistance) - points.begin());
    };
    const size_t first = farthestFrom(points[0].origin);
    return {first, farthestFrom(points[first].origin)};
}

class SmallLightPass {
public:
    SmallLightPass(const Obstacles& obstacles, std::span<const Patch> patches, PatchGrid grid,
                   const ShadowSettings& settings, uint64_t seed, Accumulator& accumulator)
        : patches_(patches),
          grid_(grid),
          settings_(settings),
          accumulator_(accumulator),
          random_(seed),
          shadows_(obstacles, patches.size()),
          tree_(patches),
          hidden_(patches.size()),
          efforts_(patches.size()) {
        assert(grid.cells.empty() || (grid.cells.size() == patches.size() && grid.charts.size() == patches.size()));
        patchInCell_.fill(kNoPatch);
        for (size_t i = 0; i < grid.cells.size(); ++i) {
            patchInCell_[grid.cells[i]] = int(i);
            corners_.push_back(oppositeCorners(patches[i].points));
        }
    }

    void addLayer(std::span<const LightSource* const> sources) {
        std::vector<const LightSource*> reaching;
        for (const LightSource* source : sources) {
            if (source->traits.bounceOnly && !settings_.withBounceOnly) continue;
            if (isDrawnEverywhere(*source)) continue;
            if (overlaps(source->bounds(), tree_.bounds())) reaching.push_back(source);
        }
        known_.clear();
        if (settings_.leaveToChance && reaching.size() > kFewLamps) {
            sortBrightestFirst(reaching);
            known_.resize(patches_.size());
        }
        for (const LightSource* source : reaching) addSource(*source);
    }

private:
    static constexpr int kNoPatch = -1;

    float bakedShareOf(const LightSource& source, size_t patch) const {
        const std::optional<MaskedLight>& mask = source.traits.mask;
        return mask && settings_.hasMask ? 1 - mask->drawnShareAt(patches_[patch].points[0].origin) : 1;
    }

    bool isDrawnEverywhere(const LightSource& source) const {
        for (size_t patch = 0; patch < patches_.size(); ++patch) {
            if (bakedShareOf(source, patch) > 0) return false;
        }
        return true;
    }

    /// The luminance that a source would give a patch's middle with nothing in the way, and a little more, since a part
    /// of the patch may face the light better.
    float hopeFor(const LightSource& source, size_t patch) const {
        constexpr float kLeastResponse = 0.05f / kPi;
        const ShadingPoint& point = patches_[patch].points[0];
        const LightSample sample = source.sample({point.origin}, {});
        return luminance(sample.value) * (kLeastResponse + point.response(sample.direction));
    }

    /// The order changes only the cost: the sooner the known light grows, the more lamps are faint beside it.
    void sortBrightestFirst(std::vector<const LightSource*>& sources) const {
        constexpr size_t kPatchesAsked = 8;
        std::vector<std::pair<float, const LightSource*>> ranked;
        for (const LightSource* source : sources) {
            float hope = 0;
            for (size_t patch = 0; patch < patches_.size(); patch += 1 + patches_.size() / kPatchesAsked)
                hope += hopeFor(*source, patch);
            ranked.emplace_back(hope, source);
        }
        std::ranges::stable_sort(ranked, std::greater(), [](const auto& entry) { return entry.first; });
        for (size_t i = 0; i < sources.size(); ++i) sources[i] = ranked[i].second;
    }

    void addSource(const LightSource& source) {
        if (tree_.findHidden(source, hidden_) == patches_.size()) return;
        for (size_t patch = 0; patch < patches_.size(); ++patch) {
            shadows_[patch] = {};
            const float hope = known_.empty() || hidden_[patch] != 0 ? 0 : hopeFor(source, patch);
            efforts_[patch] = effortFor(patch, hope);
            switch (efforts_[patch]) {
                case Effort::Every: queueEveryPoint(source, patch, settings_.rays, 1); break;
                case Effort::Scout: queueScouts(source, patch); break;
                case Effort::Faint: queueOneRayByChance(source, patch, hope); break;
                case Effort::None: break;
            }
        }
        shadows_.trace();
        if (!grid_.cells.empty()) refineWhereUneven(source);
        if (source.traits.extent == Extent::Soft) refineWhileNoisy(source);
        handOver(source);
    }

    /// A lamp is judged against light that has arrived, shadows included (Ward 1991), and never against what other
    /// lamps might give: those may be behind a wall.
    Effort effortFor(size_t patch, float hope) const {
        if (hidden_[patch] != 0) return Effort::None;
        if (!known_.empty() && hope > 0 && hope < kFaintShare * known_[patch]) return Effort::Faint;
        return grid_.cells.empty() ? Effort::Every : Effort::Scout;
    }

    /// Each point gets as many rays, and together they form a randomly shifted lattice on the source. Unbiased.
    void queueEveryPoint(const LightSource& source, size_t patch, uint32_t leastRays, float weight) {
        const std::span<const ShadingPoint> points = patches_[patch].points;
        const bool sized = source.traits.extent != Extent::Point;
        const auto count = uint32_t(points.size());
        const uint32_t repeats = sized ? std::max((leastRays + count - 1) / count, 1u) : 1;
        const Vec2 shift = sized ? random_.uniform2() : Vec2{};
        for (uint32_t i = 0; i < count * repeats; ++i) {
            const ShadingPoint& point = points[i % count];
            // Shifted by the repeat, so that each point is in both halves, and an edge in the patch is not noise.
            const uint32_t half = (i % count + i / count) % 2;
            shadows_.queue(source, patch, point, latticePoint(i, count * repeats, shift),
                           weight * point.weight / float(repeats), half);
        }
    }

    /// Two opposite corners, whose mean is exact for light that changes evenly, aim at opposite rims of the source. A
    /// third ray, between random points, only looks: it finds a grating whose period the corners would keep step with.
    ///
    /// Alone this is biased, since three rays can all miss a small gap. See refineWhereUneven().
    void queueScouts(const LightSource& source, size_t patch) {
        const std::span<const ShadingPoint> points = patches_[patch].points;
        const Vec2 u = source.traits.extent == Extent::Point ? Vec2{} : random_.uniform2();
        const float turn = u.y / 2;
        shadows_.queue(source, patch, points[corners_[patch][0]], {1, turn}, 0.5f, 0);
        shadows_.queue(source, patch, points[corners_[patch][1]], {1, turn + 0.5f}, 0.5f, 1);
        shadows_.queue(source, patch, points[random_.below(uint32_t(points.size()))], u, 0, 0);
    }

    /// One ray, traced with a chance p and weighted by 1 / p. Unbiased, and noisy, so it is not handed over as exact.
    void queueOneRayByChance(const LightSource& source, size_t patch, float hope) {
        const float chance = std::min(hope / (kLargestSpeck * known_[patch]), 1.0f);
        if (random_.uniform() >= chance) return;
        const ShadingPoint& point = patches_[patch].pointFor(0, random_.uniform());
        const Vec2 u = random_.uniform2();
        shadows_.queue(source, patch, point, u, 1 / chance, random_.below(2));
    }

    int patchBeside(size_t patch, int right, int down) const {
        const int column = grid_.cells[patch] % PatchGrid::kSide + right;
        const int row = grid_.cells[patch] / PatchGrid::kSide + down;
        const bool inside = column >= 0 && row >= 0 && column < PatchGrid::kSide && row < PatchGrid::kSide;
        const int other = inside ? patchInCell_[size_t(column) + size_t(PatchGrid::kSide) * size_t(row)] : kNoPatch;
        return other != kNoPatch && grid_.charts[size_t(other)] == grid_.charts[patch] ? other : kNoPatch;
    }

    bool isUneven(size_t patch) const {
        return efforts_[patch] != Effort::Faint && shadows_[patch].dimmest < kAlike * shadows_[patch].brightest;
    }

    /// Whether an edge lies between the scouts of a square and those of the next.
    bool differsFromNext(size_t patch) const {
        for (const int next : {patchBeside(patch, 1, 0), patchBeside(patch, 0, 1)}) {
            if (next == kNoPatch || efforts_[patch] == Effort::Faint || efforts_[size_t(next)] == Effort::Faint)
                continue;
            const auto [dimmer, brighter] = std::minmax(shadows_[patch].brightest, shadows_[size_t(next)].brightest);
            if (dimmer < kAlike * brighter) return true;
        }
        return false;
    }

    /// Scouts are believed only where every ray for two squares around agrees with them. Each square that proves uneven
    /// spreads the doubt, so one ray through a grating is enough to have all of its shadow traced in full.
    ///
    /// The bias that is left: holes or specks that cover under about a hundredth of the grid, and are each smaller than
    /// a square, can go unseen.
    void refineWhereUneven(const LightSource& source) {
        std::vector<size_t> uneven, doubted;
        for (size_t patch = 0; patch < patches_.size(); ++patch) {
            if (isUneven(patch) || differsFromNext(patch)) uneven.push_back(patch);
        }
        while (!uneven.empty()) {
            doubted.clear();
            for (const size_t patch : uneven) doubtAround(patch, doubted);
            std::ranges::sort(doubted);
            for (const size_t patch : doubted) {
                shadows_[patch] = {};
                queueEveryPoint(source, patch, settings_.rays, 1);
            }
            shadows_.trace();
            uneven.clear();
            std::ranges::copy_if(doubted, std::back_inserter(uneven), [&](size_t patch) { return isUneven(patch); });
        }
    }

    void doubtAround(size_t patch, std::vector<size_t>& doubted) {
        for (int down = -kDoubtReach; down <= kDoubtReach; ++down) {
            for (int right = -kDoubtReach; right <= kDoubtReach; ++right) {
                const int other = patchBeside(patch, right, down);
                if (other == kNoPatch || efforts_[size_t(other)] != Effort::Scout) continue;
                efforts_[size_t(other)] = Effort::Every;
                doubted.push_back(size_t(other));
            }
        }
    }

    bool isNoisy() const {
        float noise = 0, light = 0;
        for (size_t patch = 0; patch < patches_.size(); ++patch) {
            if (efforts_[patch] != Effort::Every) continue;
            noise += std::abs(luminance(shadows_[patch].halves[0] - shadows_[patch].halves[1]));
            light += luminance(shadows_[patch].total());
        }
        return noise > settings_.toleratedNoise * light;
    }

    /// Doubles the rays, and takes the mean of the old and the new. All patches stop together, so a patch's own luck
    /// has next to no say in when it stops, and the bias of stopping is as small.
    void refineWhileNoisy(const LightSource& source) {
        for (uint32_t spent = std::max(settings_.rays, 1u); 2 * spent <= settings_.mostRays; spent *= 2) {
            if (!isNoisy()) return;
            for (size_t patch = 0; patch < patches_.size(); ++patch) {
                if (efforts_[patch] != Effort::Every) continue;
                for (Vec3& half : shadows_[patch].halves) half *= 0.5f;
                queueEveryPoint(source, patch, spent, 0.5f);
            }
            shadows_.trace();
        }
    }

    void handOver(const LightSource& source) {
        const uint32_t layer = source.traits.layer;
        for (size_t patch = 0; patch < patches_.size(); ++patch) {
            ShadowSum& sum = shadows_[patch];
            for (Vec3& half : sum.halves) half *= bakedShareOf(source, patch);
            if (sum.total() == Vec3{}) continue;
            // Scouts differ by the light's slope, which is no noise.
            if (efforts_[patch] == Effort::Scout) sum.halves.fill(sum.total() * 0.5f);
            const Vec3 direction = normalize(sum.lean);
            if (source.traits.extent == Extent::Soft || efforts_[patch] == Effort::Faint) {
                const std::array halves{Arrival{direction, sum.halves[0], layer, Part::FirstHalf, &source},
                                        Arrival{direction, sum.halves[1], layer, Part::SecondHalf, &source}};
                accumulator_.add(patch, halves);
            } else {
                accumulator_.add(patch, std::array{Arrival{direction, sum.total(), layer, Part::Exact, &source}});
            }
            // The sun does not count. Lamps would be faint in its patch and not in the shadow beside it, and a filter
            // would then smear their light across that edge.
            if (!known_.empty() && !source.traits.distant) known_[patch] += luminance(sum.total());
        }
    }

    std::span<const Patch> patches_;
    PatchGrid grid_;
    const ShadowSettings& settings_;
    Accumulator& accumulator_;
    Random random_;
    ShadowBatch shadows_;
    PatchTree tree_;
    std::vector<uint8_t> hidden_;  ///< For each patch, from the present source.
    std::array<int, size_t{PatchGrid::kSide} * PatchGrid::kSide> patchInCell_{};
    std::vector<std::array<size_t, 2>> corners_;  ///< For each square: the points that its scouts start from.
    std::vector<Effort> efforts_;
    std::vector<float> known_;  ///< The luminance that the layer's lamps have given so far. Empty if they are few.
};

}  // namespace

void addSmallLights(const Obstacles& obstacles, const Lights& lights, std::span<const Patch> patches, PatchGrid grid,
                    const ShadowSettings& settings, uint64_t seed, Accumulator& accumulator) {
    SmallLightPass pass(obstacles, patches, grid, settings, seed, accumulator);
    for (const std::vector<const LightSource*>& sources : lights.smallByLayer()) pass.addLayer(sources);
}

void addSmallLights(const Obstacles& obstacles, std::span<const LightSource* const> sources,
                    std::span<const Patch> patches, PatchGrid grid, const ShadowSettings& settings, uint64_t seed,
                    Accumulator& accumulator) {
    SmallLightPass(obstacles, patches, grid, settings, seed, accumulator).addLayer(sources);
}

}  // namespace bake
