#include "bake/atlas/earlier_triangles.h"

#include <deque>
#include <map>
#include <utility>

#include "bake/core/parallel.h"
#include "bake/core/sampling.h"
#include "bake/trace/foothold.h"

namespace bake {
namespace {

using SurfacesByNode = std::map<uint32_t, std::vector<uint32_t>>;

SurfacesByNode surfacesByNode(const Scene& scene) {
    SurfacesByNode nodes;
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) nodes[scene.surfaces[index].node].push_back(index);
    return nodes;
}

/// A name, a number of triangles, and a position in the file's world.
using NodeKey = std::tuple<std::string, size_t, std::array<float, 3>>;

/// How much has to agree for two nodes to be taken for the same.
enum class Likeness { NameAndPosition, NameAndTriangles, Name };

NodeKey keyOf(const Scene& scene, const SurfacesByNode::value_type& entry, Likeness likeness) {
    const Node& node = scene.nodes[entry.first];
    NodeKey key{node.name, 0, {}};
    if (likeness == Likeness::Name) return key;
    for (const uint32_t surface : entry.second) std::get<1>(key) += scene.surfaces[surface].triangles.size();
    if (likeness == Likeness::NameAndTriangles) return key;
    // A vertex tells apart nodes that stand at the origin too.
    const Vec3 vertex = scene.surfaces[entry.second[0]].positions[0];
    for (int axis = 0; axis < 3; ++axis) std::get<2>(key)[axis] = float(vertex[axis] + scene.origin[axis]);
    return key;
}

struct NodePair {
    std::vector<uint32_t> surfaces, earlierSurfaces;
};

/// Names may be missing or used twice, so the nodes that are most alike are paired first, and the rest in order.
std::vector<NodePair> pairNodes(const Scene& scene, const Scene& earlier) {
    SurfacesByNode present = surfacesByNode(scene);
    SurfacesByNode former = surfacesByNode(earlier);
    std::vector<NodePair> pairs;
    for (const Likeness likeness : {Likeness::NameAndPosition, Likeness::NameAndTriangles, Likeness::Name}) {
        std::map<NodeKey, std::deque<uint32_t>> candidates;
        for (const auto& entry : former) candidates[keyOf(earlier, entry, likeness)].push_back(entry.first);
        SurfacesByNode unpaired;
        for (const auto& entry : present) {
            std::deque<uint32_t>& alike = candidates[keyOf(scene, entry, likeness)];
            if (alike.empty()) {
                unpaired.insert(entry);
                continue;
            }
            pairs.push_back({entry.second, former[alike.front()]});
            former.erase(alike.front());
            alike.pop_front();
        }
        present = std::move(unpaired);
    }
    return pairs;
}

/// Seen from its node, but in the world's unit of length.
struct LocalTriangle {
    TriangleId id;
    std::array<Vec3, 3> corners;
    float rank = 0;  ///< Where its centre lies along a direction that no grid follows.
};

struct LocalMesh {
    std::vector<LocalTriangle> triangles;
    float rounding = 0;
};

LocalMesh localMeshOf(const Scene& scene, std::span<const uint32_t> surfaces) {
    constexpr Vec3 kOffGrid{0.4364f, 0.7319f, 0.5233f};
    const auto& columns = scene.nodes[scene.surfaces[surfaces[0]].node].worldFromNode.columns;
    const Vec3 origin = columns[3].xyz();
    const Frame frame{normalize(columns[0].xyz()), normalize(columns[1].xyz()), normalize(columns[2].xyz())};
    LocalMesh mesh{{}, roundingAt(origin)};
    for (const uint32_t index : surfaces) {
        const Surface& surface = scene.surfaces[index];
        for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
            LocalTriangle& local = mesh.triangles.emplace_back(LocalTriangle{{index, triangle}});
            for (size_t corner = 0; corner < 3; ++corner) {
                const Vec3 position = surface.positions[surface.triangles[triangle][corner]];
                local.corners[corner] = frame.toLocal(position - origin);
                local.rank += dot(local.corners[corner], kOffGrid) / 3;
                mesh.rounding = std::max(mesh.rounding, roundingAt(position));
            }
        }
    }
    return mesh;
}

void matchTriangles(const LocalMesh& present, LocalMesh former, TriangleMap& matches) {
    const float tolerance = present.rounding + former.rounding;
    std::ranges::stable_sort(former.triangles, {}, &LocalTriangle::rank);
    for (const LocalTriangle& triangle : present.triangles) {
        const auto first =
            std::ranges::lower_bound(former.triangles, triangle.rank - tolerance, {}, &LocalTriangle::rank);
        const auto end =
            std::ranges::upper_bound(former.triangles, triangle.rank + tolerance, {}, &LocalTriangle::rank);
        const auto near = [&](Vec3 a, Vec3 b) { return length(a - b) <= tolerance; };
        const auto same = std::find_if(first, end, [&](const LocalTriangle& other) {
            return other.id && std::ranges::equal(triangle.corners, other.corners, near);
        });
        if (same != end) matches[triangle.id.surface][triangle.id.triangle] = std::exchange(same->id, {});
    }
}

}  // namespace

TriangleMap findEarlierTriangles(const Scene& scene, const Scene& earlier) {
    TriangleMap matches;
    for (const Surface& surface : scene.surfaces) matches.emplace_back(surface.triangles.size());
    const std::vector<NodePair> pairs = pairNodes(scene, earlier);
    parallelFor(pairs.size(), [&](size_t index) {
        matchTriangles(localMeshOf(scene, pairs[index].surfaces), localMeshOf(earlier, pairs[index].earlierSurfaces),
                       matches);
    });
    return matches;
}

}  // namespace bake
