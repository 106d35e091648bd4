#include "bake/occlusion/proxy_mesh.h"

#include "bake/atlas/weld.h"
#include "bake/format/error.h"

namespace bake {
namespace {

void adoptStrays(const Scene& scene, ProxyMesh& proxy) {
    std::vector<bool> used(proxy.positions.size());
    for (const Triangle& triangle : proxy.triangles) used[triangle[0]] = used[triangle[1]] = used[triangle[2]] = true;
    for (size_t index = 0; index < scene.surfaces.size(); ++index) {
        std::vector<uint32_t>& vertices = proxy.proxyVertices[index];
        for (uint32_t corner = 0; corner < 3 * scene.surfaces[index].triangles.size() && !vertices.empty(); ++corner) {
            uint32_t& vertex = vertices[vertexAt(scene.surfaces[index].triangles, corner)];
            for (const uint32_t other : scene.surfaces[index].triangles[corner / 3]) {
                if (!used[vertex] && used[vertices[other]]) vertex = vertices[other];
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
    std::vector<uint32_t> numbers = weld(positions, weldTolerance(positions),
                                         [&](uint32_t a, uint32_t b) { return dot(normals[a], normals[b]) > 0.999f; });
    ProxyMesh proxy;
    for (uint32_t vertex = 0; vertex < numbers.size(); ++vertex) {
        const bool first = numbers[vertex] == vertex;
        numbers[vertex] = first ? uint32_t(proxy.positions.size()) : numbers[numbers[vertex]];
        if (first) {
            proxy.positions.push_back(positions[vertex]);
            proxy.normals.push_back(normals[vertex]);
        }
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
            // Rounding decides the normal of a needle.
            if (a == b || b == c || c == a || !(area > 1e-6f * square(longest))) continue;
            proxy.triangles.push_back({a, b, c});
            proxy.areas.push_back(area);
            proxy.sources.push_back({index, triangle});
        }
    }
    adoptStrays(scene, proxy);
    return proxy;
}

}  // namespace bake
