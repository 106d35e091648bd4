#include "bake/gltf/lightmap_places.h"

#include <cstring>
#include <map>

#include "bake/gltf/patch.h"
#include "bake/gltf/vertex_edit.h"

namespace bake {
namespace {

constexpr const char* kPlaceKey = "bake_lightmap";
constexpr const char* kPageKey = "bake_lightmap_page";

void eraseExtra(Json& owner, const char* key) {
    if (!owner["extras"].has(key)) return;
    owner.at("extras").erase(key);
    if (owner["extras"].members().empty()) owner.erase("extras");
}

void forgetPlaces(Gltf& gltf) {
    for (size_t node = 0; node < gltf.json["nodes"].size(); ++node)
        eraseExtra(gltf.json.at("nodes").at(node), kPlaceKey);
    editAllPrimitives(gltf, [](Json& primitive) { eraseExtra(primitive, kPageKey); });
}

/// Leaves each attribute with the elements of `vertices`, in that order.
void selectVertices(Gltf& gltf, Json& attributes, std::span<const uint32_t> vertices) {
    for (JsonMember& attribute : attributes.editMembers()) {
        const Elements all = readElements(gltf, attribute.value);
        const size_t size = all.stride();
        Elements chosen{all.component, all.width, all.normalized, Bytes(vertices.size() * size)};
        for (size_t i = 0; i < vertices.size(); ++i) {
            if (vertices[i] >= all.count()) throw Error("a primitive's ", attribute.key, " is shorter than POSITION");
            std::memcpy(&chosen.bytes[i * size], &all.bytes[vertices[i] * size], size);
        }
        attribute.value = addAccessor(gltf, chosen, ViewUse::Vertices, attribute.key == "POSITION");
    }
}

/// The primitive with only those of its triangles, and their vertices.
Json partOf(Gltf& gltf, Json primitive, std::vector<Triangle> triangles) {
    std::map<uint32_t, uint32_t> numbers;
    std::vector<uint32_t> vertices;
    for (Triangle& triangle : triangles) {
        for (uint32_t& vertex : triangle) {
            const auto [entry, isNew] = numbers.try_emplace(vertex, uint32_t(vertices.size()));
            if (isNew) vertices.push_back(vertex);
            vertex = entry->second;
        }
    }
    selectVertices(gltf, primitive.at("attributes"), vertices);
    for (size_t i = 0; i < primitive["targets"].size(); ++i)
        selectVertices(gltf, primitive.at("targets").at(i), vertices);
    primitive.at("indices") = addIndices(gltf, triangles);
    primitive.erase("mode");
    return primitive;
}

/// One primitive for each page that it lies on.
std::vector<Json> partsByPage(Gltf& gltf, const Json& primitive, std::span<const uint16_t> pages) {
    const std::vector<Triangle> triangles = readTriangles(gltf, primitive);
    std::map<uint16_t, std::vector<Triangle>> byPage;
    for (size_t i = 0; i < pages.size(); ++i) byPage[pages[i]].push_back(triangles[i]);
    std::vector<Json> parts;
    for (const auto& [page, onPage] : byPage) {
        parts.push_back(byPage.size() == 1 ? primitive : partOf(gltf, primitive, onPage));
        if (page > 0) editExtras(parts.back()).at(kPageKey) = page;
    }
    return parts;
}

void setPages(Gltf& gltf, InstanceEditor& editor, const Surface& surface, std::span<const uint16_t> pages) {
    if (std::ranges::all_of(pages, [](uint16_t page) { return page == 0; })) return;
    std::vector<Json> parts;
    editor.edit(surface, [&](Json& primitive) {
        parts = partsByPage(gltf, primitive, pages);
        primitive = parts[0];
    });
    // The further parts go last, so that the other surfaces keep their numbers.
    const size_t mesh = gltf.json["nodes"][surface.node]["mesh"].index();
    for (size_t i = 1; i < parts.size(); ++i) gltf.json.at("meshes").at(mesh).at("primitives").push(parts[i]);
}

LightmapPlace placeIn(const Json& node, const Json& primitive, int pageCount) {
    const Json& list = node["extras"][kPlaceKey];
    LightmapPlace place;
    size_t page = primitive["extras"][kPageKey].index(0);
    if (!list.null()) {
        if (list.size() != 5) throw Error("its ", kPlaceKey, " is not five numbers");
        place.scale = {float(list[0].number()), float(list[1].number())};
        place.offset = {float(list[2].number()), float(list[3].number())};
        page = list[4].index();
    }
    if (page >= size_t(pageCount)) throw Error("it lies on page ", page, ", which the lightmap does not have");
    place.page = int(page);
    return place;
}

}  // namespace

std::vector<int> meshOfEachNode(const Document& document) {
    std::vector<int> meshes;
    for (const Json& node : document.gltf().json["nodes"].items())
        meshes.push_back(node.has("mesh") ? int(node["mesh"].index()) : -1);
    return meshes;
}

void setLightmapUvs(Document& document, const Scene& scene, CornerUvs uvs, const TrianglePages& pages,
                    std::span<const SharedMesh> shared) {
    Gltf& gltf = document.gltf();
    const auto nodeAt = [&](uint32_t node) -> Json& { return gltf.json.at("nodes").at(node); };
    const auto modelOf = [&](const SharedMesh& mesh) { return scene.surfaces[mesh.surfaces[0]].node; };
    forgetPlaces(gltf);

    // One instance is edited for all. The others let go of the mesh meanwhile, so that it is not copied for them.
    std::vector<bool> isInstance(scene.nodes.size());
    for (const SharedMesh& mesh : shared) {
        for (const SharedMesh::Instance& instance : mesh.instances) {
            isInstance[instance.node] = true;
            if (instance.node != modelOf(mesh)) nodeAt(instance.node).erase("mesh");
        }
    }
    for (size_t index = 0; index < uvs.size(); ++index) {
        if (isInstance[scene.surfaces[index].node]) uvs[index].clear();
    }
    for (const SharedMesh& mesh : shared) {
        for (size_t part = 0; part < mesh.surfaces.size(); ++part) uvs[mesh.surfaces[part]] = mesh.uvs[part];
    }
    setUvs(document, scene, uvs, 1);

    InstanceEditor editor(gltf);
    for (size_t index = 0; index < pages.size(); ++index) {
        if (!isInstance[scene.surfaces[index].node]) setPages(gltf, editor, scene.surfaces[index], pages[index]);
    }
    for (const SharedMesh& mesh : shared) {
        const size_t edited = nodeAt(modelOf(mesh))["mesh"].index();
        for (const auto& [node, place] : mesh.instances) {
            nodeAt(node).at("mesh") = edited;
            editExtras(nodeAt(node)).at(kPlaceKey) =
                Json::array({place.scale.x, place.scale.y, place.offset.x, place.offset.y, place.page});
        }
    }
}

std::vector<LightmapPlace> readLightmapPlaces(const Document& document, const Scene& scene, int pageCount) {
    const Gltf& gltf = document.gltf();
    std::vector<LightmapPlace> places;
    for (const Surface& surface : scene.surfaces) {
        const Json& node = gltf.json["nodes"][surface.node];
        const Json& primitive = entryOf(gltf, "meshes", node["mesh"])["primitives"][surface.primitive];
        try {
            places.push_back(placeIn(node, primitive, pageCount));
        } catch (const Error& error) {
            throw Error(gltf.source.string(), ": node '", node["name"].text(), "': ", error.what(), "; bake it again");
        }
    }
    return places;
}

}  // namespace bake
