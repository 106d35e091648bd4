// A side is seen if a short random walk from it reaches the sky, a glow, or the sight of a beacon: a point that is
// known to lie in such a space. Lamps, cameras and glows set the first beacons, and each walk that succeeds sets more
// along its way, so that one find of a small window opens the whole room behind it. Beacons are points, not faces,
// because a face may run through a wall into a space that is sealed.
#include "bake/roles/sides.h"

#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr int kSteps = 4;
/// Shared by area among the faces of the detail.
constexpr double kWalks = 12000;
/// A front that is missed loses texels, so it gets more tries. A back that is missed shows its front's light.
constexpr uint32_t kLeastFrontWalks = 12, kLeastBackWalks = 4, kMostWalks = 256;
constexpr uint32_t kWalksFromSource = 24;
/// Faces with this share of the detail's area go first, and try again when there are more beacons.
constexpr double kLargeShare = 1 / 2000.0;
constexpr int kRoundsOfLarge = 3;
/// A smaller face than this has the least room in an atlas, seen or not.
constexpr double kWorthTexels = 1 / 20000.0;
/// In sizes of the detail. A space that is tighter gets no beacon, so one crack does not open the inside of a prop.
constexpr float kRoomy = 1 / 50.0f;

/// A side of a face: twice the face's index, and one more for the back.
using SideIndex = uint32_t;

SideIndex sideIndexOf(uint32_t face, Side side) { return 2 * face + uint32_t(side); }

struct Beacon {
    SideIndex side;  ///< That it is found from.
    Vec3 position;
};

class Walker {
public:
    Walker(const Survey& survey, const std::vector<std::vector<Vec3>>& beacons, uint64_t seed)
        : survey_(survey), scene_(survey.scene), beacons_(beacons), random_(seed) {}

    std::vector<Beacon> found;  ///< Along the walks that succeeded.
    float firstSteps = 0;       ///< The sum of their lengths.

    Random& random() { return random_; }

    Ray rayFrom(const SurfacePoint& point, Side side) {
        const Foothold from = footholdAt(scene_, point, side);
        return {from.position, Frame::around(from.normal).toWorld(cosineDirection(random_.uniform2())), INFINITY,
                point.surface};
    }

    /// Returns whether it gets anywhere open.
    bool search(const SurfacePoint& start, Side side) {
        path_.clear();
        SideIndex from = sideIndexOf(survey_.faces.indexAt(start), side);
        Ray ray = rayFrom(start, side);
        for (int step = 0; step < kSteps; ++step) {
            const Hit hit = land(ray);
            if (step == 0) firstSteps += std::min(hit.distance, survey_.detail.size());
            if (hit && isDeadEnd(ray, hit)) return false;
            const Vec3 middle = ray.origin + ray.direction * (std::min(hit.distance, survey_.detail.size()) / 2);
            const bool roomy = hit.distance > kRoomy * survey_.detail.size();
            if (roomy) path_.push_back({from, middle});
            if (!hit) return succeed();
            from = sideIndexOf(survey_.faces.indexAt(hit.point), sideOf(hit));
            if (roomy) path_.push_back({from, middle});
            if (isOthersGlow(start, hit) || seesBeacon(from, middle, ray.viewer)) return succeed();
            ray = rayFrom(hit.point, sideOf(hit));
        }
        return false;
    }

    /// From a source, whose space is open however tight it is.
    void spread(Ray ray) {
        for (int step = 0; step < kSteps; ++step) {
            const Hit hit = land(ray);
            if (!hit || isDeadEnd(ray, hit)) return;
            if (step == 0 || hit.distance > kRoomy * survey_.detail.size()) {
                const SideIndex side = sideIndexOf(survey_.faces.indexAt(hit.point), sideOf(hit));
                found.push_back({side, ray.origin + ray.direction * (hit.distance / 2)});
            }
            ray = rayFrom(hit.point, sideOf(hit));
        }
    }

private:
    bool succeed() {
        found.insert(found.end(), path_.begin(), path_.end());
        return true;
    }

    /// Passes what is translucent as often as light does.
    Hit land(const Ray& ray) {
        const Hit hit = firstHit(scene_, survey_.tracer, ray, [&](const Hit& met) {
            if (!scene_.materials[scene_.surfaces[met.point.surface].material].translucent()) return true;
            return random_.uniform() >= maxComponent(diffuseResponseAt(scene_, met.point).passed);
        });
        return hit ? survey_.tracer.frontTwin(ray, hit) : hit;
    }

    /// The inside of a solid, or the gap under a decal.
    bool isDeadEnd(const Ray& ray, const Hit& hit) const {
        if (survey_.faces.indexAt(hit.point) == kInNone) return true;
        if (hit.backFace && !scene_.isTwoSided(scene_.surfaces[hit.point.surface])) return true;
        if (ray.viewer == kNobody || hit.distance > kRoomy * survey_.detail.size()) return false;
        return std::ranges::binary_search(scene_.surfaces[ray.viewer].role.liesOn, hit.point.surface);
    }

    /// The inside of a glowing ball is lit, but by nothing that anyone could be there to see.
    bool isOthersGlow(const SurfacePoint& start, const Hit& hit) const {
        return !hit.backFace && survey_.pieces.indexAt(hit.point) != survey_.pieces.indexAt(start) &&
               givesLight(scene_, scene_.surfaces[hit.point.surface]) && emissionAt(scene_, hit.point) != Vec3{};
    }

    bool seesBeacon(SideIndex side, Vec3 from, uint32_t viewer) {
        // One floor may run under many rooms.
        constexpr size_t kTries = 16;
        const std::vector<Vec3>& beacons = beacons_[side];
        if (beacons.empty()) return false;
        Vec3 nearest = beacons[0];
        for (size_t i = 0; i < std::min(kTries, beacons.size()); ++i) {
            const Vec3 beacon = beacons[beacons.size() <= kTries ? i : random_.below(uint32_t(beacons.size()))];
            if (length(beacon - from) < length(nearest - from)) nearest = beacon;
        }
        return !survey_.tracer.occluded(rayBetween(from, nearest, viewer));
    }

    const Survey& survey_;
    const Scene& scene_;
    const std::vector<std::vector<Vec3>>& beacons_;
    Random random_;
    std::vector<Beacon> path_;
};

class SideSearch {
public:
    SideSearch(const Survey& survey, Fronts fronts)
        : survey_(survey), scene_(survey.scene), sides_(survey.faces.all.size()), beacons_(2 * sides_.size()) {
        for (uint32_t index = 0; index < sides_.size(); ++index) {
            const Face& face = survey.faces.all[index];
            const Surface& surface = scene_.surfaces[face.surface];
            const bool lit = scene_.isBaked(surface) && surface.role.texelShare > 0;
            const bool twoSided = lit && scene_.isTwoSided(surface);
            const bool large = lit && fronts == Fronts::AlsoLarge && face.area > kWorthTexels * survey.detail.area;
            sides_[index].front.seen = !twoSided && !large;
            if (twoSided || large) wanted_.push_back(sideIndexOf(index, Side::Front));
            if (twoSided) wanted_.push_back(sideIndexOf(index, Side::Back));
        }
    }

    std::vector<FaceSides> run() {
        spreadFromSources();
        for (int round = 0; round < kRoundsOfLarge; ++round) search(round, true);
        search(0, false);
        return std::move(sides_);
    }

private:
    FaceSide& sideAt(SideIndex side) { return side % 2 == 0 ? sides_[side / 2].front : sides_[side / 2].back; }

    void add(std::vector<Beacon> beacons) {
        // In the order of their places, so that it does not follow that of the nodes.
        std::ranges::sort(beacons, {}, [](const Beacon& beacon) {
            return std::tuple(beacon.position.x, beacon.position.y, beacon.position.z);
        });
        for (const Beacon& beacon : beacons) {
            beacons_[beacon.side].push_back(beacon.position);
            sideAt(beacon.side).seen = true;
        }
    }

    void spreadFromSources() {
        std::vector<Ray> sources;
        for (uint32_t index = 0; index < scene_.lights.size(); ++index) {
            const Light& light = scene_.lights[index];
            if (light.type != LightType::Directional) sources.push_back({.origin = light.position, .lamp = index});
        }
        for (const Camera& camera : scene_.cameras)
            sources.push_back({.origin = scene_.nodes[camera.node].worldFromNode.columns[3].xyz()});
        std::vector<std::vector<Beacon>> found(sources.size() + scene_.surfaces.size());
        parallelFor(found.size(), [&](size_t task) {
            Walker walker(survey_, beacons_, 0);
            if (task < sources.size()) {
                Ray ray = sources[task];
                for (uint32_t i = 0; i < kWalksFromSource; ++i) {
                    ray.direction = uniformDirection(latticePoint(i, kWalksFromSource), -1);
                    walker.spread(ray);
                }
            } else {
                spreadFromGlow(uint32_t(task - sources.size()), walker);
            }
            found[task] = std::move(walker.found);
        });
        add(joined(std::move(found)));
    }

    void spreadFromGlow(uint32_t surface, Walker& walker) const {
        if (!givesLight(scene_, scene_.surfaces[surface])) return;
        const Region glow = wholeOf(scene_, surface);
        if (!(glow.area > 0)) return;
        for (uint32_t i = 0; i < kWalksFromSource; ++i) {
            const SurfacePoint point = glow.pointAt(i, kWalksFromSource, walker.random());
            if (emissionAt(scene_, point) != Vec3{}) walker.spread(walker.rayFrom(point, Side::Front));
        }
    }

    void search(int round, bool large) {
        constexpr size_t kSidesInTask = 16;
        std::vector<std::vector<Beacon>> found(wanted_.size());
        parallelBlocks(wanted_.size(), kSidesInTask, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) {
                const bool isLarge = survey_.faces.all[wanted_[i] / 2].area > kLargeShare * survey_.detail.area;
                if (isLarge == large && !sideAt(wanted_[i]).seen) found[i] = searchFrom(wanted_[i], round);
            }
        });
        add(joined(std::move(found)));
    }

    /// A small face stops at its first success. A large one goes on to a few, which set beacons all over it.
    std::vector<Beacon> searchFrom(SideIndex index, int round) {
        constexpr uint32_t kWalksForSuccess = 16;
        const Face& face = survey_.faces.all[index / 2];
        const Side side = index % 2 == 0 ? Side::Front : Side::Back;
        const double least = side == Side::Front ? kLeastFrontWalks : kLeastBackWalks;
        const auto walks = uint32_t(std::clamp(kWalks * face.area / survey_.detail.area, least, double{kMostWalks}));
        Walker walker(survey_, beacons_, face.seed() + uint64_t(2 * round) + uint64_t(side));
        uint32_t successes = 0;
        for (uint32_t walk = 0; walk < walks && successes <= walks / kWalksForSuccess; ++walk) {
            if (walker.search(face.pointAt(walk, walks, walker.random()), side)) ++successes;
        }
        sideAt(index) = {successes > 0, walker.firstSteps / float(walks)};
        return std::move(walker.found);
    }

    const Survey& survey_;
    const Scene& scene_;
    std::vector<FaceSides> sides_;
    std::vector<std::vector<Vec3>> beacons_;  ///< For each SideIndex.
    std::vector<SideIndex> wanted_;
};

}  // namespace

Survey::Survey(const Scene& source)
    : scene(source), tracer(source), pieces(source), faces(source), detail(findDetail(source, pieces, tracer)) {}

std::vector<FaceSides> findSeenSides(const Survey& survey, Fronts fronts) {
    std::vector<FaceSides> sides = SideSearch(survey, fronts).run();
    // Nobody goes under the ground, though the sky can be seen from there.
    constexpr float kLevel = 0.5f;
    for (size_t index = 0; index < sides.size(); ++index) {
        const Face& face = survey.faces.all[index];
        FaceSides& both = sides[index];
        if (!both.front.seen || !both.back.seen || !survey.isVast(face) || std::abs(face.facing.y) < kLevel) continue;
        (face.facing.y > 0 ? both.back : both.front) = {};
    }
    return sides;
}

}  // namespace bake
