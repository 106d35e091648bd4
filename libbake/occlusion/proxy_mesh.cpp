#include "bake/occlusion/proxy_mesh.h"

#include <cassert>

#include "bake/atlas/weld.h"
#include "bake/format/error.h"

namespace bake {
namespace {

/// Normals within two and a half degrees are one normal that was rounded, and not the two sides of a crease.
constexpr float kSameNormalCosine = 0.999f;
/// A triangle with less area than this, over the square of its length, is a needle: rounding decides its normal.
constexpr float kNeedleShape = 1e-6f;

/// A vertex that only degenerate triangles use gets no samples. It takes the place of a neighbour that does.
void adoptStrays(const Scene& scene, ProxyMesh& proxy) {
    std::vector<bool> used(proxy.positions.size());
    for (const Triangle& triangle : proxy.triangles) {
        for (const uint32_t vertex : triangle) used[vertex] = true;
    }
    for (size_t index = 0; index < scene.surfaces.size(); ++index) {
        std::vector<uint32_t>& vertices = proxy.proxyVertices[index];
        if (vertices.empty()) continue;
        for (const Triangle& triangle : scene.surfaces[index].triangles) {
            for (const uint32_t own : triangle) {
                for (const uint32_t other : triangle) {
                    if (!used[vertices[own]] && used[vertices[other]]) vertices[own] = vertices[other];
                }
            }
        }
    }
}

}  // namespace

ProxyMesh buildProxyMesh(const Scene& scene) {
    std::vector<Vec3> positions, normals;
    for (const Surface& surface : scene.surfaces) {
        if (!scene.isBaked(surface)) continue;
        if (surface.normals.empty()) throw Error("node '", scene.nodes[surface.node].name, "' has no normals");
        positions.insert(positions.end(), surface.positions.begin(), surface.positions.end());
        normals.insert(normals.end(), surface.normals.begin(), surface.normals.end());
    }
    std::vector<uint32_t> numbers = weld(positions, weldTolerance(positions), [&](uint32_t a, uint32_t b) {
        return dot(normals[a], normals[b]) > kSameNormalCosine;
    });
    ProxyMesh proxy;
    for (uint32_t vertex = 0; vertex < numbers.size(); ++vertex) {
        // weld() names each group by its first member, which has its new number by the time that the others come.
        const uint32_t first = numbers[vertex];
        assert(first <= vertex);
        if (first != vertex) {
            numbers[vertex] = numbers[first];
            continue;
        }
        numbers[vertex] = uint32_t(proxy.positions.size());
        proxy.positions.push_back(positions[vertex]);
        proxy.normals.push_back(normals[vertex]);
    }
    auto next = numbers.begin();
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        std::vector<uint32_t>& vertices = proxy.proxyVertices.emplace_back();
        if (!scene.isBaked(surface)) continue;
        vertices.assign(next, next + ptrdiff_t(surface.positions.size()));
        next += ptrdiff_t(vertices.size());
        for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
            const uint32_t a = vertices[surface.triangles[triangle][0]], b = vertices[surface.triangles[triangle][1]],
                           c = vertices[surface.triangles[triangle][2]];
            const float area = length(areaNormal(surface, triangle)) / 2;
            const float longest = std::max(length(proxy.positions[b] - proxy.positions[a]),
                                           length(proxy.positions[c] - proxy.positions[a]));
            if (a == b || b == c || c == a || !(area > kNeedleShape * square(longest))) continue;
            proxy.triangles.push_back({a, b, c});
            proxy.areas.push_back(area);
            proxy.sources.push_back({index, triangle});
        }
    }
    adoptStrays(scene, proxy);
    return proxy;
}

}  // namespace bake
