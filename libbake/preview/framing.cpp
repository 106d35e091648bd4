#include "bake/preview/framing.h"

#include "bake/core/sampling.h"
#include "bake/trace/tracer.h"

namespace bake {
namespace {

/// A thing this many times as large as all the smaller things together is their setting.
constexpr float kFarLarger = 8;

float diagonalOf(const Box& box) { return length(box.size()); }

struct Part {
    uint32_t surface = 0;
    Box bounds;
};

std::vector<Part> litPartsOf(const Scene& scene) {
    std::vector<Part> parts;
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        if (!scene.isBaked(surface) || surface.triangles.empty() || surface.role.backdrop) continue;
        Part& part = parts.emplace_back(Part{index});
        for (const Triangle& triangle : surface.triangles) {
            for (const uint32_t vertex : triangle) part.bounds.add(surface.positions[vertex]);
        }
    }
    return parts;
}

/// The smallest surfaces, up to one that dwarfs them. They must have a fair share of the triangles, or they are a
/// trifle in a scene that is one large mesh. Of several such steps in size, the lowest counts.
Detail withoutSetting(const Scene& scene, std::vector<Part> parts) {
    constexpr double kFairShare = 0.01;
    std::ranges::stable_sort(parts, {}, [](const Part& part) { return diagonalOf(part.bounds); });
    const auto trianglesOf = [&](const Part& part) { return double(scene.surfaces[part.surface].triangles.size()); };
    double all = 0;
    for (const Part& part : parts) all += trianglesOf(part);

    Detail detail;
    double taken = 0;
    for (const Part& part : parts) {
        const float size = diagonalOf(detail.bounds);
        const bool dwarfs = size > 0 && diagonalOf(part.bounds) > kFarLarger * size;
        if (dwarfs && taken >= kFairShare * all) break;
        detail.surfaces.push_back(part.surface);
        detail.bounds.add(part.bounds.low);
        detail.bounds.add(part.bounds.high);
        taken += trianglesOf(part);
    }
    return detail;
}

/// Around most of the triangles, whatever their sizes. This finds a town that is one mesh with its ground.
Box crowdedBounds(const Scene& scene, std::span<const uint32_t> surfaces) {
    constexpr size_t kOutliersOneIn = 20;
    std::array<std::vector<float>, 3> centres;
    for (const uint32_t index : surfaces) {
        const Surface& surface = scene.surfaces[index];
        for (const auto& [a, b, c] : surface.triangles) {
            const Vec3 centre = (surface.positions[a] + surface.positions[b] + surface.positions[c]) / 3;
            for (int axis = 0; axis < 3; ++axis) centres[size_t(axis)].push_back(centre[axis]);
        }
    }
    Box bounds;
    for (int axis = 0; axis < 3; ++axis) {
        std::vector<float>& values = centres[size_t(axis)];
        std::ranges::sort(values);
        const size_t outliers = values.size() / kOutliersOneIn;
        bounds.low[axis] = values[outliers];
        bounds.high[axis] = values[values.size() - 1 - outliers];
    }
    return bounds;
}

enum class Whereabouts { Outdoors, Indoors, Buried };

class Surveyor {
public:
    Surveyor(const Scene& scene, float reach) : scene_(scene), tracer_(scene), reach_(reach) {}

    Whereabouts whereaboutsOf(Vec3 point) const {
        constexpr uint32_t kRays = 48;
        // Windows, doors and a courtyard's sky take up less than this of the view.
        constexpr uint32_t kMostOpen = kRays / 6;
        constexpr uint32_t kMostBacks = kRays / 4;
        uint32_t open = 0;
        uint32_t backs = 0;
        for (uint32_t i = 0; i < kRays; ++i) {
            const Hit hit = look(point, uniformDirection(latticePoint(i, kRays), -1));
            open += hit ? 0 : 1;
            backs += hit && hit.backFace ? 1 : 0;
        }
        if (backs > kMostBacks) return Whereabouts::Buried;
        return open <= kMostOpen || isWalledIn(point) ? Whereabouts::Indoors : Whereabouts::Outdoors;
    }

    /// Whether the sky, a glow or a lamp is in sight.
    bool seesLight(Vec3 point) const {
        // Enough to find a window that takes up a hundredth of the view.
        constexpr uint32_t kRays = 256;
        bool glows = false;
        const auto noteGlow = [&](const Hit& hit, Vec3) { glows |= emissionAt(scene_, hit.point) != Vec3{}; };
        for (uint32_t i = 0; i < kRays; ++i) {
            const Ray outward{point, uniformDirection(latticePoint(i, kRays), -1), reach_};
            if (tracer_.transmittance(outward, noteGlow) != Vec3{} || glows) return true;
        }
        for (uint32_t lamp = 0; lamp < scene_.lights.size(); ++lamp) {
            if (scene_.lights[lamp].type == LightType::Directional) continue;
            Ray toLamp = rayBetween(point, scene_.lights[lamp].position);
            toLamp.lamp = lamp;
            if (tracer_.transmittance(toLamp) != Vec3{}) return true;
        }
        return false;
    }

    /// The point above or below it at which someone who stands on the floor has their eyes.
    Vec3 atEyeHeight(Vec3 point) const {
        // Metres. The shares of the room's height hold in a model, and in a scene of another unit.
        constexpr float kEyeHeight = 1.6f, kLeastShare = 0.1f, kMostShare = 0.55f;
        const Hit floor = look(point, {0, -1, 0});
        const Hit ceiling = look(point, {0, 1, 0});
        if (!floor) return point;
        const float height = floor.distance + (ceiling ? ceiling.distance : floor.distance);
        point.y += std::clamp(kEyeHeight, kLeastShare * height, kMostShare * height) - floor.distance;
        return point;
    }

    /// The harmonic mean of the distances in view, which anything just before the eye brings down. Backs and the
    /// outdoors count as near.
    float depthOfView(const Viewpoint& view) const {
        constexpr uint32_t kRays = 64;
        constexpr float kCosineOfView = 0.85f, kNearShare = 0.05f;
        const Frame frame = Frame::around(normalize(view.target - view.eye));
        float nearness = 0;
        for (uint32_t i = 0; i < kRays; ++i) {
            const Hit hit = look(view.eye, frame.toWorld(uniformDirection(latticePoint(i, kRays), kCosineOfView)));
            nearness += 1 / (hit && !hit.backFace ? hit.distance : kNearShare * reach_);
        }
        return kRays / nearness;
    }

private:
    /// A patio, or a room that was built without its ceiling.
    bool isWalledIn(Vec3 point) const {
        constexpr int kRays = 24, kMostGaps = 2;
        int gaps = 0;
        for (int i = 0; i < kRays; ++i) {
            const float angle = 2 * kPi * (float(i) + 0.5f) / kRays;
            gaps += look(point, {std::cos(angle), 0, std::sin(angle)}) ? 0 : 1;
        }
        return gaps <= kMostGaps;
    }

    Hit look(Vec3 from, Vec3 direction) const {
        const Ray ray{from, direction, reach_};
        const Hit hit = tracer_.intersect(ray);
        return hit ? tracer_.frontTwin(ray, hit) : hit;
    }

    const Scene& scene_;
    Tracer tracer_;
    float reach_;
};

}  // namespace

Detail detailOf(const Scene& scene) {
    Detail detail = withoutSetting(scene, litPartsOf(scene));
    if (detail.surfaces.empty()) return detail;
    const Box crowded = crowdedBounds(scene, detail.surfaces);
    const float size = diagonalOf(crowded);
    if (size > 0 && diagonalOf(detail.bounds) > 2 * kFarLarger * size) {
        const Vec3 margin = Vec3::all(size / 4);
        detail.bounds = {max(detail.bounds.low, crowded.low - margin), min(detail.bounds.high, crowded.high + margin)};
    }
    return detail;
}

std::optional<Viewpoint> viewFromInside(const Scene& scene, const Detail& detail) {
    constexpr int kAcross = 8, kLevels = 2;
    // The view falls a little, so as to show more floor than ceiling.
    constexpr float kFall = 0.12f;
    const Box& bounds = detail.bounds;
    if (!(diagonalOf(bounds) > 0)) return {};
    const Surveyor surveyor(scene, diagonalOf(bounds));
    std::vector<Vec3> indoors;
    size_t outdoors = 0;
    for (int i = 0; i < kAcross * kAcross * kLevels; ++i) {
        const int column = i % kAcross, row = i / kAcross % kAcross, level = i / (kAcross * kAcross);
        const Vec3 share{(float(column) + 0.5f) / kAcross, (float(level) + 0.5f) / kLevels,
                         (float(row) + 0.5f) / kAcross};
        const Vec3 point = bounds.low + bounds.size() * share;
        const Whereabouts where = surveyor.whereaboutsOf(point);
        if (where == Whereabouts::Indoors) indoors.push_back(point);
        if (where == Whereabouts::Outdoors) ++outdoors;
    }
    const size_t buried = size_t{kAcross} * kAcross * kLevels - indoors.size() - outdoors;
    // A house with a patio is an interior. One house in a village is not, and nor is a hollow in a solid model.
    constexpr size_t kMostOutdoorsForEach = 3, kMostBuriedForEach = 5;
    if (kMostOutdoorsForEach * indoors.size() <= outdoors || kMostBuriedForEach * indoors.size() < buried) return {};

    // The hollow under a floor can be the widest room of all, and is black.
    std::vector<Vec3> lit;
    std::ranges::copy_if(indoors, std::back_inserter(lit), [&](Vec3 point) { return surveyor.seesLight(point); });
    if (!lit.empty()) indoors = std::move(lit);

    Vec3 middle;
    for (const Vec3 point : indoors) middle += point / float(indoors.size());
    std::optional<Viewpoint> best;
    float deepest = 0;
    for (const Vec3 point : indoors) {
        const Vec3 eye = surveyor.atEyeHeight(point);
        const Vec3 ahead = normalize({middle.x - eye.x, 0, middle.z - eye.z}, {0, 0, -1});
        const Viewpoint view{eye, eye + (ahead - Vec3{0, kFall, 0}) * diagonalOf(bounds)};
        const float depth = surveyor.depthOfView(view);
        if (depth <= deepest) continue;
        deepest = depth;
        best = view;
    }
    return best;
}

}  // namespace bake
