#include "bake/reflections/placement.h"

#include <cctype>
#include <optional>

#include "bake/core/parallel.h"
#include "bake/core/sampling.h"
#include "bake/format/error.h"
#include "bake/reflections/rooms.h"

namespace bake {
namespace {

/// In fades: what lies this near to a box's side is on its wall.
constexpr float kOnWall = 0.5f;

constexpr uint32_t kSpots = 4096;
/// A place with fewer gets no probe of its own.
constexpr size_t kLeastSpots = 24;

bool isProbeName(const std::string& name) {
    std::string letters;
    for (const unsigned char letter : name) {
        if (letter != '_' && letter != '-' && letter != ' ') letters += char(std::tolower(letter));
    }
    return letters.starts_with("reflectionprobe");
}

/// `margin` is in fades.
bool reaches(const ReflectionProbe& probe, Vec3 point, float margin = 0) {
    const Vec3 own = probe.toOwnAxes(point - probe.centre);
    return maxComponent(max(probe.reach.low - own, own - probe.reach.high)) <= margin * probe.fade;
}

bool serves(const Obstacles& obstacles, const ReflectionProbe& probe, Vec3 point) {
    return reaches(probe, point, kOnWall) && !obstacles.solid.occluded(rayBetween(probe.centre, point));
}

/// Spread evenly over the lightmap, which gives little to what is hidden or far away.
std::vector<Foothold> spotsOnSurfaces(const Scene& scene, const AtlasLayout& layout) {
    const auto forEachTriangle = [&](const auto& visit) {
        for (uint32_t surface = 0; surface < layout.uvs.size(); ++surface) {
            const std::vector<Vec2>& uvs = layout.uvs[surface];
            if (scene.surfaces[surface].role.backdrop) continue;
            for (size_t first = 0; first < uvs.size(); first += 3) {
                const float area = std::abs(cross(uvs[first + 1] - uvs[first], uvs[first + 2] - uvs[first]));
                visit(surface, uint32_t(first / 3), double(area));
            }
        }
    };
    double total = 0;
    forEachTriangle([&](uint32_t, uint32_t, double area) { total += area; });
    std::vector<Foothold> spots;
    Random random(0);
    double passed = 0;
    forEachTriangle([&](uint32_t surface, uint32_t triangle, double area) {
        passed += area;
        while ((double(spots.size()) + 0.5) * total < passed * kSpots)
            spots.push_back(footholdAt(scene, {surface, triangle, uniformBarycentrics(random.uniform2())}));
    });
    return spots;
}

/// Far ground has few spots, and does not count.
Box boundsOfMost(std::span<const Foothold> spots) {
    const size_t strays = spots.size() / 25;
    Box bounds;
    std::vector<float> places(spots.size());
    for (int axis = 0; axis < 3; ++axis) {
        std::ranges::transform(spots, places.begin(), [&](const Foothold& spot) { return spot.position[axis]; });
        std::ranges::sort(places);
        bounds.low[axis] = places[strays];
        bounds.high[axis] = places[places.size() - 1 - strays];
    }
    return bounds;
}

struct Candidate {
    Vec3 place;
    Outlook outlook;
};

/// Half way from a surface to what it faces, or at eye level over open ground.
std::optional<Vec3> placeBefore(const Obstacles& obstacles, const Foothold& spot, float sceneSize) {
    constexpr float kEyeLevelMetres = 1.7f;
    constexpr float kMostOfScene = 0.15f;
    constexpr float kLevel = 0.7f;
    const Hit hit = obstacles.intersect({spot.position, spot.normal});
    if (hit) return spot.position + spot.normal * (hit.distance / 2);
    if (spot.normal.y < kLevel) return {};
    return spot.position + spot.normal * std::min(kEyeLevelMetres, kMostOfScene * sceneSize);
}

/// The most open first.
std::vector<Candidate> findCandidates(const Obstacles& obstacles, std::span<const Foothold> spots, float sceneSize) {
    constexpr size_t kSpotsForEach = 5;
    // Less is a crack, or the gap between two skins of a wall. A small model has small rooms.
    const float leastClearance = std::min(0.25f, sceneSize / 100);
    std::vector<std::vector<Candidate>> found(spots.size() / kSpotsForEach);
    parallelFor(found.size(), [&](size_t index) {
        const std::optional<Vec3> place = placeBefore(obstacles, spots[index * kSpotsForEach], sceneSize);
        if (!place) return;
        const Outlook outlook = outlookFrom(obstacles, *place);
        if (!outlook.buried && outlook.clearance > leastClearance) found[index].push_back({*place, outlook});
    });
    std::vector<Candidate> candidates = joined(std::move(found));
    std::ranges::stable_sort(candidates, std::greater(), [](const Candidate& each) { return each.outlook.openness; });
    return candidates;
}

/// For a scene that is all open: the candidate nearest to the things that stand on its ground.
Vec3 placeAmongThings(std::span<const Candidate> candidates, std::span<const Foothold> spots, const Box& bounds) {
    constexpr float kGround = 0.99f;
    Box things;
    for (const Foothold& spot : spots) {
        if (spot.normal.y < kGround) things.add(spot.position);
    }
    const Vec3 middle = things.empty() ? bounds.centre() : things.centre();
    if (candidates.empty()) return middle + spots[0].normal * (length(bounds.size()) / 4);
    return std::ranges::min(candidates, {}, [&](const Candidate& each) { return length(each.place - middle); }).place;
}

/// From the middle of a room, its walls are seen most evenly, and from nearest to where they are reflected. So the
/// probe moves there, or as near as it can without standing close to something.
ReflectionProbe centred(const Obstacles& obstacles, const ReflectionProbe& probe, const Box& bounds) {
    constexpr uint32_t kTries = 48;
    const Vec3 half = probe.reach.size() / 2;
    const auto merit = [&](Vec3 own) {
        const Vec3 place = probe.centre + probe.toWorldAxes(own);
        const Outlook outlook = outlookFrom(obstacles, place);
        const Vec3 off = own - probe.reach.centre();
        const float astray = square(off.x / half.x) + square(off.y / half.y) + square(off.z / half.z);
        return outlook.buried || !serves(obstacles, probe, place) ? 0 : outlook.openness / (1 + astray);
    };
    // A box that is open to the sky has no middle to speak of.
    if (maxComponent(probe.walls.size() - probe.reach.size()) > 0) return probe;
    Vec3 best;
    float bestMerit = merit(best);
    Random random(0);
    for (uint32_t index = 0; index < kTries; ++index) {
        const Vec3 step{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
        const Vec3 own = probe.reach.centre() + half * step * (0.5f * float(index) / kTries);
        const float found = merit(own);
        if (found <= bestMerit) continue;
        best = own;
        bestMerit = found;
    }
    return fitRoom(obstacles, probe.centre + probe.toWorldAxes(best), bounds);
}

/// Whether a wall stands across the probe's box, close by its centre. From a wide doorway, both rooms look like one.
bool standsInDoorway(const ReflectionProbe& probe, std::span<const Foothold> spots) {
    constexpr float kFacing = 0.9f;
    // Of the box's length. A wall that is farther off is seen, and the box ends there.
    constexpr float kCloseBy = 0.1f;
    // Both faces of the wall, as a share of both ends of the box. Columns and cupboards have less.
    constexpr float kWallShare = 0.35f;
    for (const int axis : {0, 2}) {
        const float close = kCloseBy * probe.reach.size()[axis];
        float across = 0;
        float atEnds = 0;
        for (const Foothold& spot : spots) {
            if (std::abs(probe.toOwnAxes(spot.normal)[axis]) < kFacing || !reaches(probe, spot.position, kOnWall))
                continue;
            const float place = probe.toOwnAxes(spot.position - probe.centre)[axis];
            if (place < probe.reach.low[axis] + close || place > probe.reach.high[axis] - close) {
                atEnds += 1;
            } else if (std::abs(place) < close) {
                across += 1;
            }
        }
        if (atEnds > 0 && across > kWallShare * atEnds) return true;
    }
    return false;
}

/// A probe, and the spots that it was the first to serve.
struct Room {
    ReflectionProbe probe;
    std::vector<Vec3> spots;

    size_t spotsWithin(const ReflectionProbe& other) const {
        return size_t(std::ranges::count_if(spots, [&](Vec3 spot) { return reaches(other, spot, kOnWall); }));
    }
};

/// Takes the candidates from the most open down, so that a room is found from its middle before any doorway is tried.
/// One is kept if much of what it serves has no probe yet.
std::vector<Room> findRooms(const Obstacles& obstacles, std::span<const Candidate> candidates,
                            std::span<const Foothold> spots, const Box& bounds) {
    // With less around it, the sky's cubemap shows nearly the same.
    constexpr float kLeastEnclosure = 0.1f;
    // A second probe in one room adds only the backs of its furniture, which are fewer than this.
    constexpr float kLeastNewShare = 0.45f;
    std::vector<Room> rooms;
    std::vector<bool> served(spots.size());
    for (const Candidate& candidate : candidates) {
        const auto servesIt = [&](const Room& room) { return serves(obstacles, room.probe, candidate.place); };
        if (candidate.outlook.enclosure < kLeastEnclosure || std::ranges::any_of(rooms, servesIt)) continue;
        const ReflectionProbe fitted = fitRoom(obstacles, candidate.place, bounds);
        if (standsInDoorway(fitted, spots)) continue;
        Room room{centred(obstacles, fitted, bounds)};
        if (standsInDoorway(room.probe, spots)) room.probe = fitted;
        std::vector<size_t> seen;
        for (size_t index = 0; index < spots.size(); ++index) {
            const Foothold& spot = spots[index];
            if (dot(spot.normal, room.probe.centre - spot.position) <= 0) continue;
            if (!serves(obstacles, room.probe, spot.position)) continue;
            seen.push_back(index);
            if (!served[index]) room.spots.push_back(spot.position);
        }
        if (room.spots.size() < kLeastSpots || float(room.spots.size()) < kLeastNewShare * float(seen.size())) continue;
        for (const size_t index : seen) served[index] = true;
        rooms.push_back(std::move(room));
    }
    return rooms;
}

/// An earlier probe hides a later one. So the next is always the one whose reach takes the least from the others, for
/// what it has of its own: a room comes before the yard that it stands in. One that is left with next to nothing goes.
std::vector<Room> inOrderOfHiding(std::vector<Room> rooms) {
    std::vector<Room> ordered;
    while (!rooms.empty()) {
        std::vector<float> harms;
        for (const Room& room : rooms) {
            size_t taken = 0;
            for (const Room& other : rooms) taken += &other == &room ? 0 : other.spotsWithin(room.probe);
            harms.push_back(float(taken) / float(room.spots.size()));
        }
        const auto next = rooms.begin() + (std::ranges::min_element(harms) - harms.begin());
        ordered.push_back(std::move(*next));
        rooms.erase(next);
        for (Room& room : rooms)
            std::erase_if(room.spots, [&](Vec3 spot) { return reaches(ordered.back().probe, spot, kOnWall); });
        std::erase_if(rooms, [](const Room& room) { return room.spots.size() < kLeastSpots; });
    }
    return ordered;
}

std::vector<ReflectionProbe> placeByRoom(const Obstacles& obstacles, std::span<const Foothold> spots, const Box& bounds,
                                         size_t most, Journal& journal) {
    const std::vector<Candidate> candidates = findCandidates(obstacles, spots, length(bounds.size()));
    std::vector<Room> rooms = inOrderOfHiding(findRooms(obstacles, candidates, spots, bounds));
    if (rooms.empty()) return {fitRoom(obstacles, placeAmongThings(candidates, spots, bounds), bounds)};
    if (rooms.size() > most && most == kMaxReflectionProbes)
        journal.warn(concat("the scene has ", rooms.size(), " rooms, and only the ", most, " largest get reflections"));
    while (rooms.size() > most)
        rooms.erase(std::ranges::min_element(rooms, {}, [](const Room& room) { return room.spots.size(); }));
    std::vector<ReflectionProbe> probes(rooms.size());
    std::ranges::transform(rooms, probes.begin(), &Room::probe);
    return probes;
}

/// Ends the probe's reach half way to another one.
void stopHalfWay(ReflectionProbe& probe, Vec3 other) {
    const Vec3 half = probe.toOwnAxes(other - probe.centre) / 2;
    for (int axis = 0; axis < 3; ++axis) {
        if (half[axis] == 0 || std::abs(half[axis]) < maxComponent(abs(half))) continue;
        (half[axis] > 0 ? probe.reach.high : probe.reach.low)[axis] = half[axis];
        return;
    }
}

/// Of two probes in one room, the earlier would hide the later. The later keeps its reach, so that no gap opens.
void divideSharedRooms(const Obstacles& obstacles, std::vector<ReflectionProbe>& probes) {
    for (size_t first = 0; first < probes.size(); ++first) {
        for (size_t second = first + 1; second < probes.size(); ++second) {
            if (serves(obstacles, probes[first], probes[second].centre) &&
                reaches(probes[second], probes[first].centre)) {
                stopHalfWay(probes[first], probes[second].centre);
            }
        }
    }
}

std::vector<ReflectionProbe> placeByHand(const Obstacles& obstacles, const Box& bounds, size_t most, Journal& journal) {
    std::vector<ReflectionProbe> probes;
    for (const Node& node : obstacles.scene.nodes) {
        if (!isProbeName(node.name)) continue;
        const Vec3 centre = node.worldFromNode.columns[3].xyz();
        const std::string subject = concat("the reflection probe '", node.name, "' is left out: ");
        if (outlookFrom(obstacles, centre).buried) {
            journal.warn(subject + "it is inside or behind a surface; move it into the open");
        } else if (probes.size() == most) {
            journal.warn(concat(subject, "there may be only ", most));
        } else {
            probes.push_back(fitRoom(obstacles, centre, bounds));
        }
    }
    // A room hides the yard that it stands in.
    std::ranges::stable_sort(probes, {}, [](const ReflectionProbe& probe) {
        const Vec3 size = probe.reach.size();
        return double(size.x) * size.y * size.z;
    });
    divideSharedRooms(obstacles, probes);
    return probes;
}

/// How far it is from a point along a direction to the reach of any of the probes; 0 if it is more than `most`.
float gapTo(std::span<const ReflectionProbe> probes, Vec3 point, Vec3 direction, float most) {
    constexpr int kSteps = 16;
    for (int step = 0; step <= kSteps; ++step) {
        const float gap = most * float(step) / kSteps;
        const auto reachesIt = [&](const ReflectionProbe& probe) { return reaches(probe, point + direction * gap); };
        if (std::ranges::any_of(probes, reachesIt)) return gap;
    }
    return 0;
}

/// The doorway in a thick wall lies in neither room, and would reflect the sky. So a probe reaches through the wall
/// to the earlier ones, which hide it from there on.
void bridgeWalls(ReflectionProbe& probe, std::span<const ReflectionProbe> earlier) {
    constexpr float kThickestWall = 4;  // fades
    constexpr uint32_t kPoints = 32;
    const Box before = probe.reach;
    for (int side = 0; side < 6; ++side) {
        const int axis = side % 3;
        Vec3 outward;
        outward[axis] = side < 3 ? 1 : -1;
        float widest = 0;
        for (uint32_t index = 0; index < kPoints; ++index) {
            const Vec2 across = latticePoint(index, kPoints);
            Vec3 share;
            share[axis] = side < 3 ? 1 : 0;
            share[(axis + 1) % 3] = across.x;
            share[(axis + 2) % 3] = across.y;
            const Vec3 point = probe.centre + probe.toWorldAxes(before.low + before.size() * share);
            widest = std::max(widest, gapTo(earlier, point, probe.toWorldAxes(outward), kThickestWall * probe.fade));
        }
        (side < 3 ? probe.reach.high : probe.reach.low) += outward * widest;
    }
}

}  // namespace

std::vector<ReflectionProbe> placeReflectionProbes(const Obstacles& obstacles, const AtlasLayout& layout, size_t most,
                                                   Journal& journal) {
    const std::vector<Foothold> spots = spotsOnSurfaces(obstacles.scene, layout);
    if (spots.empty()) return {};
    const Box bounds = boundsOfMost(spots);
    std::vector<ReflectionProbe> probes = placeByHand(obstacles, bounds, most, journal);
    if (probes.empty()) probes = placeByRoom(obstacles, spots, bounds, most, journal);
    for (size_t index = 1; index < probes.size(); ++index) bridgeWalls(probes[index], std::span(probes).first(index));
    return probes;
}

}  // namespace bake
