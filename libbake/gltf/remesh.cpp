#include "bake/gltf/remesh.h"

#include <cassert>
#include <map>

#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/vertex_table.h"

namespace bake {
namespace {

class Remesher {
public:
    explicit Remesher(Gltf& gltf) : gltf_(gltf) {}

    /// The primitive with the single triangles and that with the pairs. Either may be null.
    std::array<Json, 2> primitivesOf(const Json& source, const Remesh& edit, bool mirrored) {
        VertexTable vertices(gltf_, source);
        for (const auto& [a, b] : edit.midpoints) vertices.addMidpoint(a, b);
        const auto inFile = [&](Triangle triangle, bool turned) {
            if (mirrored != turned) std::swap(triangle[1], triangle[2]);
            for (uint32_t& vertex : triangle) vertex = turned ? vertices.turned(vertex) : vertex;
            return triangle;
        };
        std::vector<Triangle> single, paired;
        for (size_t i = 0; i < edit.single.size(); ++i) single.push_back(inFile(edit.single[i], edit.turned[i]));
        for (const bool back : {false, true}) {
            for (const Triangle& triangle : edit.paired) paired.push_back(inFile(triangle, back));
        }
        std::array<Json, 2> primitives;
        if (!single.empty()) primitives[0] = vertices.primitiveWith(gltf_, single);
        if (!paired.empty()) primitives[1] = madeOneSided(vertices.primitiveWith(gltf_, paired));
        return primitives;
    }

private:
    size_t oneSidedCopyOf(const Json& reference) {
        const auto [entry, added] = copies_.try_emplace(reference.index(), gltf_.json["materials"].size());
        if (added) {
            Json copy = entryOf(gltf_, "materials", reference);
            copy.erase("doubleSided");
            editExtras(copy).at(kOneSidedKey) = true;
            gltf_.json.at("materials").push(std::move(copy));
        }
        return entry->second;
    }

    Json madeOneSided(Json primitive) {
        constexpr const char* kVariants = "KHR_materials_variants";
        primitive.at("material") = oneSidedCopyOf(primitive["material"]);
        if (!primitive["extensions"][kVariants].has("mappings")) return primitive;
        for (Json& mapping : primitive.at("extensions").at(kVariants).at("mappings").editItems())
            mapping.at("material") = oneSidedCopyOf(mapping["material"]);
        return primitive;
    }

    Gltf& gltf_;
    std::map<size_t, size_t> copies_;
};

/// The edits of one node's surfaces.
struct MeshEdit {
    std::map<uint32_t, const Remesh*> byPrimitive;
    bool mirrored = false;

    bool operator==(const MeshEdit& other) const {
        const auto same = [](const auto& a, const auto& b) { return a.first == b.first && *a.second == *b.second; };
        return mirrored == other.mirrored && std::ranges::equal(byPrimitive, other.byPrimitive, same);
    }
};

struct EditedMesh {
    MeshEdit edit;
    std::vector<uint32_t> nodes;
};

/// Returns where the pairs of each primitive went.
std::map<uint32_t, uint32_t> applyEdit(Remesher& remesher, const MeshEdit& edit, Json& mesh) {
    std::map<uint32_t, uint32_t> places;
    for (const auto& [place, remesh] : edit.byPrimitive) {
        auto [single, paired] = remesher.primitivesOf(mesh["primitives"][place], *remesh, edit.mirrored);
        Json& primitives = mesh.at("primitives");
        places[place] = single.null() || paired.null() ? place : uint32_t(primitives.push(paired));
        primitives.at(place) = single.null() ? std::move(paired) : std::move(single);
    }
    return places;
}

}  // namespace

size_t meshOf(const Document& document, uint32_t node) { return document.gltf().json["nodes"][node]["mesh"].index(); }

std::vector<RemeshedParts> remesh(Document& document, const Scene& scene, std::span<const Remesh> edits) {
    assert(edits.size() == scene.surfaces.size());
    Gltf& gltf = document.gltf();
    std::map<uint32_t, MeshEdit> byNode;
    for (size_t index = 0; index < edits.size(); ++index) {
        if (edits[index].single.empty() && edits[index].paired.empty()) continue;
        const Surface& surface = scene.surfaces[index];
        byNode[surface.node].byPrimitive[surface.primitive] = &edits[index];
        byNode[surface.node].mirrored = surface.mirrored;
    }
    std::map<size_t, std::vector<EditedMesh>> byMesh;
    for (const auto& [node, edit] : byNode) {
        std::vector<EditedMesh>& versions = byMesh[meshOf(document, node)];
        auto version = std::ranges::find(versions, edit, &EditedMesh::edit);
        if (version == versions.end()) version = versions.insert(version, {edit});
        version->nodes.push_back(node);
    }
    std::map<size_t, size_t> users;
    for (const Json& node : gltf.json["nodes"].items()) {
        if (node.has("mesh")) ++users[node["mesh"].index()];
    }

    Remesher remesher(gltf);
    std::map<uint32_t, std::map<uint32_t, uint32_t>> placesOfPairs;
    for (const auto& [source, versions] : byMesh) {
        for (const EditedMesh& version : versions) {
            Json mesh = gltf.json["meshes"][source];
            const std::map<uint32_t, uint32_t> places = applyEdit(remesher, version.edit, mesh);
            // The last of a mesh's users take its own place.
            users[source] -= version.nodes.size();
            const size_t target = users[source] == 0 ? source : gltf.json.at("meshes").push(Json());
            gltf.json.at("meshes").at(target) = std::move(mesh);
            for (const uint32_t node : version.nodes) {
                gltf.json.at("nodes").at(node).at("mesh") = target;
                placesOfPairs[node] = places;
            }
        }
    }
    std::vector<RemeshedParts> parts;
    parts.reserve(edits.size());
    for (const Surface& surface : scene.surfaces) {
        const std::map<uint32_t, uint32_t>& places = placesOfPairs[surface.node];
        const auto found = places.find(surface.primitive);
        parts.push_back({surface.primitive, found == places.end() ? surface.primitive : found->second});
    }
    return parts;
}

}  // namespace bake
