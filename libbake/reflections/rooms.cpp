#include "bake/reflections/rooms.h"

#include "bake/core/sampling.h"

namespace bake {
namespace {

/// A surface counts as a wall of one side if its normal is within 45 degrees of that side's.
constexpr float kFacing = 0.7f;

struct Sight {
    Vec3 direction;
    float distance = INFINITY;
    Vec3 normal;  ///< On the side that is seen. Zero for the sky.
    bool back = false;

    Vec3 point() const { return direction * distance; }
};

/// Glass is a wall too: a room ends at its windows.
std::vector<Sight> lookAround(const Obstacles& obstacles, Vec3 place, uint32_t count) {
    std::vector<Sight> sights;
    for (uint32_t index = 0; index < count; ++index) {
        const Ray ray{place, uniformDirection(latticePoint(index, count), -1)};
        const Hit hit = obstacles.frontTwin(ray, obstacles.intersect(ray));
        if (hit) {
            sights.push_back({ray.direction, hit.distance, normalize(hit.across) * signOf(sideOf(hit)),
                              hit.backFace && !obstacles.isDoubleSided(hit.point.surface)});
        } else {
            sights.push_back({ray.direction});
        }
    }
    return sights;
}

/// Walls at right angles agree on four times the angle of their normals. The mean is taken again over those that lie
/// near it, so that columns and furniture do not turn the box.
float yawOf(std::span<const Sight> sights) {
    Vec2 mean;
    for (const float leastAgreement : {-2.0f, 0.5f, 0.95f, 0.999f}) {
        Vec2 sum;
        for (const Sight& sight : sights) {
            if (std::hypot(sight.normal.x, sight.normal.z) < kFacing) continue;
            const float angle = 4 * std::atan2(sight.normal.z, sight.normal.x);
            const Vec2 vote{std::cos(angle), std::sin(angle)};
            if (dot(vote, mean) > leastAgreement) sum = sum + vote;
        }
        if (length(sum) > 0) mean = sum / length(sum);
    }
    return std::atan2(mean.y, mean.x) / 4;
}

/// How far each side of a box is from the centre, in the order +X, +Y, +Z, -X, -Y, -Z.
using Depths = std::array<float, 6>;

float along(Vec3 vector, int side) { return side < 3 ? vector[side] : -vector[side - 3]; }

Box boxOf(const Depths& depths) { return {-Vec3{depths[3], depths[4], depths[5]}, {depths[0], depths[1], depths[2]}}; }

/// In rising order, the depths of what faces the centre from one side, and `counts` accepts.
template <class Counts>
std::vector<float> wallDepths(std::span<const Sight> sights, int side, const Counts& counts) {
    std::vector<float> depths;
    for (const Sight& sight : sights) {
        if (along(sight.normal, side) < -kFacing && along(sight.direction, side) > 0 && counts(sight.point()))
            depths.push_back(along(sight.point(), side));
    }
    std::ranges::sort(depths);
    return depths;
}

/// A ray that ends well off the box costs the same however far off, so that what is seen through a door does not pull
/// at the wall. The box that explains the most rays wins.
float misfit(std::span<const Sight> sights, const Depths& depths, float far) {
    constexpr float kWellOff = 0.25f;
    float sum = 0;
    for (const Sight& sight : sights) {
        float toBox = far;
        for (int axis = 0; axis < 3; ++axis) {
            const float speed = sight.direction[axis];
            toBox = std::min(toBox, depths[size_t(speed > 0 ? axis : axis + 3)] / std::abs(speed));
        }
        const float toHit = std::min(sight.distance, far);
        sum += std::min(1 - std::min(toBox, toHit) / std::max(toBox, toHit), kWellOff);
    }
    return sum;
}

/// The share of the box's cross-section at `depth` that is wall. A ray at the angle t to the axis stands for an area of
/// it that goes as 1 / cos^3 t.
float walledShare(std::span<const Sight> sights, const Depths& depths, int side, float depth) {
    constexpr float kFlush = 0.03f;  // of the depth
    // One grazing ray would outweigh all the rest, and make a wall of a column.
    constexpr float kLeastCosine = 0.4f;
    const Box box = boxOf(depths);
    float whole = 0;
    float walled = 0;
    for (const Sight& sight : sights) {
        const float cosine = along(sight.direction, side);
        if (cosine < kLeastCosine) continue;
        const float toPlane = depth / cosine;
        const Vec3 crossing = sight.direction * toPlane;
        if (maxComponent(max(box.low - crossing, crossing - box.high)) > 0) continue;
        const float area = 1 / (cosine * cosine * cosine);
        whole += area;
        if (std::abs(sight.distance - toPlane) < kFlush * toPlane && along(sight.normal, side) < -kFacing)
            walled += area;
    }
    return whole > 0 ? walled / whole : 0;
}

/// A wide door in the middle of a wall takes most of the rays, though less than half of the wall.
void stopAtPartitions(std::span<const Sight> sights, const std::array<std::vector<float>, 6>& tries, Depths& depths) {
    constexpr float kLeastWalled = 0.45f;
    constexpr float kClearlyNearer = 0.9f;
    for (const int side : {0, 2, 3, 5}) {
        for (const float depth : tries[size_t(side)]) {
            if (depth < kClearlyNearer * depths[size_t(side)] &&
                walledShare(sights, depths, side, depth) > kLeastWalled)
                depths[size_t(side)] = depth;
        }
    }
}

/// Moves one side at a time to the best of the depths at which something faces the centre.
Depths fitWalls(std::span<const Sight> sights, float far) {
    constexpr size_t kTries = 16;
    constexpr int kPasses = 2;
    std::array<std::vector<float>, 6> tries;
    Depths depths{};
    for (size_t side = 0; side < depths.size(); ++side) {
        const std::vector<float> all = wallDepths(sights, int(side), [](Vec3) { return true; });
        depths[side] = all.empty() ? far : all[all.size() / 2];
        if (!all.empty()) {
            for (size_t i = 0; i < kTries; ++i) tries[side].push_back(all[all.size() * i / kTries]);
        }
        tries[side].push_back(far);
    }
    float least = misfit(sights, depths, far);
    for (size_t step = 0; step < kPasses * depths.size(); ++step) {
        const size_t side = step % depths.size();
        for (const float depth : tries[side]) {
            Depths moved = depths;
            moved[side] = depth;
            const float cost = misfit(sights, moved, far);
            if (cost >= least) continue;
            least = cost;
            depths = moved;
        }
    }
    stopAtPartitions(sights, tries, depths);
    return depths;
}

/// The best wall may be the front of some shelves, or a table's top. The probe must also serve what lies behind that:
/// down to the floor and up to the ridge, but sideways only into recesses, and not into the next room.
float reachOf(std::span<const Sight> sights, const Depths& walls, int side) {
    constexpr float kDeepestRecess = 0.3f;  // of the wall's distance
    constexpr float kStrays = 0.05f;
    const bool upright = side % 3 == 1;
    const auto behindWall = [&](Vec3 point) {
        for (int other = 0; other < 6; ++other) {
            if (other != side && along(point, other) > walls[size_t(other)]) return false;
        }
        return upright || along(point, side) < walls[size_t(side)] * (1 + kDeepestRecess);
    };
    const std::vector<float> depths = wallDepths(sights, side, behindWall);
    if (depths.empty()) return walls[size_t(side)];
    return std::max(walls[size_t(side)], depths[size_t(float(depths.size()) * (1 - kStrays))]);
}

/// From its own doorway, a thin wall is seen edge on, and no ray finds it. So these start a step away on every side.
float clearanceAround(const Obstacles& obstacles, Vec3 place, float nearest) {
    constexpr uint32_t kRays = 96;
    constexpr uint32_t kSteps = 7;  // no Fibonacci number, which would tie a step to a direction
    constexpr float kStep = 0.4f;   // of the nearest distance
    // Under a lower power, the long view both ways from a doorway makes up for its jambs.
    constexpr double kPower = 4;
    double nearness = 0;
    for (uint32_t index = 0; index < kRays; ++index) {
        const Vec3 around = directionAt(0, float(index % kSteps) / kSteps);
        const Vec3 origin = place + Vec3{around.x, 0, around.y} * (kStep * nearest);
        const Hit hit = obstacles.intersect({origin, uniformDirection(latticePoint(index, kRays), -1)});
        nearness += std::pow(double(hit.distance), -kPower) / kRays;
    }
    return nearness > 0 ? float(std::pow(nearness, -1 / kPower)) : nearest;
}

}  // namespace

Outlook outlookFrom(const Obstacles& obstacles, Vec3 place) {
    constexpr uint32_t kRays = 64;
    constexpr float kMostBacks = 0.25f;
    float hits = 0;
    float backs = 0;
    float nearest = INFINITY;
    Outlook outlook;
    for (const Sight& sight : lookAround(obstacles, place, kRays)) {
        if (sight.distance == INFINITY) continue;
        hits += 1.0f / kRays;
        nearest = std::min(nearest, sight.distance);
        if (sight.back) backs += 1.0f / kRays;
        if (sight.normal.y < kFacing) outlook.enclosure += 1.0f / kRays;
    }
    outlook.buried = backs > kMostBacks;
    if (hits > 0) outlook.clearance = clearanceAround(obstacles, place, nearest);
    outlook.openness = outlook.clearance * hits;
    return outlook;
}

ReflectionProbe fitRoom(const Obstacles& obstacles, Vec3 centre, const Box& bounds) {
    constexpr uint32_t kRays = 768;
    // In sizes of the scene. From anywhere in it, a wall at that distance is within a degree of the sky.
    constexpr float kFar = 64;
    // Of the reach's shortest side: 30 cm in a room that is 3 m high.
    constexpr float kFade = 0.1f;
    std::vector<Sight> sights = lookAround(obstacles, centre, kRays);
    ReflectionProbe probe{centre, yawOf(sights)};
    for (Sight& sight : sights) {
        sight.direction = probe.toOwnAxes(sight.direction);
        sight.normal = probe.toOwnAxes(sight.normal);
    }
    const float size = length(bounds.size()) + length(bounds.centre() - centre);
    const Depths walls = fitWalls(sights, kFar * size);

    // Things move about above a scene, and a little beyond it.
    const float headroom = size / 4;
    const Vec3 half = bounds.size() / 2;
    const Vec3 ownHalf = abs(probe.toOwnAxes({half.x, half.y, 0})) + abs(probe.toOwnAxes({0, 0, half.z}));
    const Vec3 toMiddle = probe.toOwnAxes(bounds.centre() - centre);
    Depths reach{};
    for (int side = 0; side < 6; ++side) {
        const float toEnd = std::max(along(toMiddle, side) + ownHalf[side % 3], 0.0f) + headroom;
        reach[size_t(side)] = std::min(reachOf(sights, walls, side), toEnd);
    }
    probe.walls = boxOf(walls);
    probe.reach = boxOf(reach);
    const Vec3 sides = probe.reach.size();
    probe.fade = kFade * std::max(std::min({sides.x, sides.y, sides.z}), kRoundingShare * size);
    return probe;
}

}  // namespace bake
