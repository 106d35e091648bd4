#include "bake/atlas/instanced_mesh.h"

#include <map>
#include <set>

#include "bake/scene/surface_point.h"

namespace bake {
namespace {

using Instance = InstancedMesh::Instance;
using ChartsBySurface = std::vector<std::vector<const Chart*>>;

/// Nodes share only if the same primitives of their mesh are lit.
std::vector<std::vector<Instance>> instancesByMesh(const Scene& scene, std::span<const int> meshOfNode) {
    std::map<uint32_t, Instance> byNode;
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        if (!scene.isBaked(surface) || meshOfNode[surface.node] < 0) continue;
        byNode.try_emplace(surface.node, Instance{surface.node}).first->second.surfaces.push_back(index);
    }
    std::map<std::vector<size_t>, std::vector<Instance>> byMesh;
    for (auto& [node, instance] : byNode) {
        std::vector<size_t> key{size_t(meshOfNode[node])};
        for (const uint32_t index : instance.surfaces) {
            key.push_back(scene.surfaces[index].primitive);
            key.push_back(scene.surfaces[index].triangles.size());
        }
        byMesh[key].push_back(std::move(instance));
    }
    std::vector<std::vector<Instance>> groups;
    groups.reserve(byMesh.size());
    for (auto& entry : byMesh) groups.push_back(std::move(entry.second));
    return groups;
}

/// What one instance's own charts ask for.
struct Need {
    size_t triangles = 0;                   ///< Those that are in a chart.
    std::vector<std::vector<float>> areas;  ///< For each of its surfaces, each triangle's area in its chart.
    double worldArea = 0;
};

Need needOf(const Scene& scene, const ChartsBySurface& charts, const Instance& instance) {
    Need need;
    for (const uint32_t surface : instance.surfaces) {
        std::vector<float>& areas = need.areas.emplace_back(scene.surfaces[surface].triangles.size());
        for (const Chart* chart : charts[surface]) {
            need.triangles += chart->triangles.size();
            for (size_t i = 0; i < chart->triangles.size(); ++i)
                areas[chart->triangles[i]] = std::abs(signedArea(triangleAt(chart->corners, i)));
        }
        need.worldArea += areaOf(scene.surfaces[surface]);
    }
    return need;
}

/// Of the instances with the most triangles in charts, the one of the middle size.
size_t chooseModel(std::span<const Need> needs) {
    const size_t most = std::ranges::max_element(needs, {}, &Need::triangles)->triangles;
    std::vector<size_t> candidates;
    for (size_t index = 0; index < needs.size(); ++index) {
        if (needs[index].triangles == most) candidates.push_back(index);
    }
    std::ranges::stable_sort(candidates, {}, [&](size_t index) { return needs[index].worldArea; });
    return candidates[candidates.size() / 2];
}

void scaleChart(Chart& chart, double factor) {
    for (Vec2& corner : chart.corners) corner = corner * float(factor);
}

/// Scales a chart to the largest share of its mesh's area that any instance gives it, and raises each instance's size
/// to what gives it the area that it asked for. `part` is the chart's place in Instance::surfaces.
void meetNeeds(Chart& chart, size_t part, std::span<const Need> needs, std::span<double> sizes) {
    std::vector<double> wanted(needs.size());
    double share = 0;
    for (size_t index = 0; index < needs.size(); ++index) {
        for (const uint32_t triangle : chart.triangles) wanted[index] += needs[index].areas[part][triangle];
        if (needs[index].worldArea > 0) share = std::max(share, wanted[index] / needs[index].worldArea);
    }
    const double area = flatArea(chart.corners);
    if (!(share > 0 && area > 0)) return;
    scaleChart(chart, std::sqrt(share / area));
    for (size_t index = 0; index < needs.size(); ++index)
        sizes[index] = std::max(sizes[index], std::sqrt(wanted[index] / share));
}

/// A sheet can be enlarged, but its gutters would close if it were shrunk. So it is made for the smallest instance,
/// unless that is so small that the sheet would be all gutter for the others.
void setSizes(InstancedMesh& mesh, std::span<const double> sizes) {
    // Instances within this factor of one another get the same rectangle, in which charts can lie closer.
    constexpr double kAlike = 1.2;
    // Rounding instances up to half of the usual size adds at most a quarter to the texels.
    constexpr double kLeastShare = 0.5;
    double squares = 0;
    for (const double size : sizes) squares += size * size;
    const double usual = std::sqrt(squares / double(sizes.size()));
    const auto [smallest, largest] = std::ranges::minmax(sizes);
    const bool alike = largest <= kAlike * smallest;
    const double base = alike ? usual : std::max(smallest, kLeastShare * usual);
    for (Chart& chart : mesh.charts) scaleChart(chart, base);
    for (size_t index = 0; index < sizes.size(); ++index)
        mesh.instances[index].size = alike ? 1 : float(std::max(sizes[index] / base, 1.0));
}

InstancedMesh meshOf(const Scene& scene, const ChartsBySurface& charts, std::vector<Instance> instances) {
    std::vector<Need> needs;
    needs.reserve(instances.size());
    for (const Instance& instance : instances) needs.push_back(needOf(scene, charts, instance));
    InstancedMesh mesh{instances[chooseModel(needs)].surfaces};
    mesh.instances = std::move(instances);
    std::vector<double> sizes(needs.size());
    for (size_t part = 0; part < mesh.surfaces.size(); ++part) {
        for (const Chart* chart : charts[mesh.surfaces[part]])
            meetNeeds(mesh.charts.emplace_back(*chart), part, needs, sizes);
    }
    setSizes(mesh, sizes);
    return mesh;
}

}  // namespace

std::vector<InstancedMesh> findInstancedMeshes(const Scene& scene, std::span<const Chart> charts,
                                               std::span<const int> meshOfNode) {
    if (meshOfNode.empty()) return {};
    ChartsBySurface bySurface(scene.surfaces.size());
    for (const Chart& chart : charts) bySurface[chart.surface].push_back(&chart);
    std::vector<InstancedMesh> meshes;
    for (std::vector<Instance>& instances : instancesByMesh(scene, meshOfNode)) {
        if (instances.size() < 2) continue;
        InstancedMesh mesh = meshOf(scene, bySurface, std::move(instances));
        if (!mesh.charts.empty()) meshes.push_back(std::move(mesh));
    }
    return meshes;
}

void removeChartsOf(std::span<const InstancedMesh> meshes, std::vector<Chart>& charts) {
    std::set<uint32_t> surfaces;
    for (const InstancedMesh& mesh : meshes) {
        for (const Instance& instance : mesh.instances)
            surfaces.insert(instance.surfaces.begin(), instance.surfaces.end());
    }
    std::erase_if(charts, [&](const Chart& chart) { return surfaces.contains(chart.surface); });
}

std::vector<Vec2> inCornerOrderOf(const Surface& to, const Surface& from, std::vector<Vec2> uvs) {
    if (to.mirrored == from.mirrored) return uvs;
    for (size_t first = 0; first < uvs.size(); first += 3) std::swap(uvs[first + 1], uvs[first + 2]);
    return uvs;
}

}  // namespace bake
