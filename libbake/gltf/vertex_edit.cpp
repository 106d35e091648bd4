#include "bake/gltf/vertex_edit.h"

namespace bake {
namespace {

void editPrimitive(Gltf& gltf, size_t mesh, size_t index, const PrimitiveEdit& edit) {
    // A copy, since adding a list to the document moves the others.
    Json primitive = gltf.json["meshes"][mesh]["primitives"][index];
    edit(primitive);
    gltf.json.at("meshes").at(mesh).at("primitives").at(index) = std::move(primitive);
}

void appendCopies(Gltf& gltf, Json& attributes, size_t vertices, const std::vector<uint32_t>& copies) {
    for (JsonMember& attribute : attributes.editMembers()) {
        Elements elements = readElements(gltf, attribute.value);
        if (elements.count() != vertices)
            throw Error("a primitive's ", attribute.key, " and POSITION differ in length");
        const size_t size = elements.stride();
        elements.bytes.resize((vertices + copies.size()) * size);
        for (size_t i = 0; i < copies.size(); ++i) {
            std::memcpy(&elements.bytes[(vertices + i) * size], &elements.bytes[copies[i] * size], size);
        }
        const Json old = entryOf(gltf, "accessors", attribute.value);
        attribute.value = addAccessor(gltf, elements, ViewUse::Vertices, attribute.key == "POSITION");
        for (const char* key : {"name", "extras"}) {
            if (old.has(key)) gltf.json.at("accessors").at(attribute.value.index()).at(key) = old[key];
        }
    }
}

size_t vertexCount(const Gltf& gltf, const Json& primitive) {
    return entryOf(gltf, "accessors", primitive["attributes"]["POSITION"])["count"].index();
}

}  // namespace

void editAllPrimitives(Gltf& gltf, const PrimitiveEdit& edit) {
    for (size_t mesh = 0; mesh < gltf.json["meshes"].size(); ++mesh) {
        for (size_t index = 0; index < gltf.json["meshes"][mesh]["primitives"].size(); ++index)
            editPrimitive(gltf, mesh, index, edit);
    }
}

InstanceEditor::InstanceEditor(Gltf& gltf) : gltf_(gltf), users_(gltf.json["meshes"].size()) {
    for (const Json& node : gltf.json["nodes"].items()) {
        if (node["mesh"].index(users_.size()) < users_.size()) ++users_[node["mesh"].index()];
    }
}

void InstanceEditor::edit(const Surface& surface, const PrimitiveEdit& edit) {
    size_t mesh = gltf_.json["nodes"][surface.node]["mesh"].index();
    if (users_[mesh] > 1) {
        --users_[mesh];
        users_.push_back(1);
        mesh = gltf_.json.at("meshes").push(gltf_.json["meshes"][mesh]);
        gltf_.json.at("nodes").at(surface.node).at("mesh") = mesh;
    }
    editPrimitive(gltf_, mesh, surface.primitive, edit);
}

void setCornerAttribute(Gltf& gltf, Json& primitive, const std::string& name, std::vector<Triangle> triangles,
                        const Elements& corners) {
    constexpr uint32_t kNone = UINT32_MAX;
    const size_t vertices = vertexCount(gltf, primitive);
    const size_t size = corners.stride();
    // For each vertex, a corner that has its value, and the next copy of it.
    std::vector<uint32_t> cornerOf(vertices, kNone), next(vertices, kNone), copies;
    for (uint32_t corner = 0; corner < 3 * triangles.size(); ++corner) {
        uint32_t& vertex = triangles[corner / 3][corner % 3];
        const uint32_t original = vertex;
        if (cornerOf[vertex] == kNone) cornerOf[vertex] = corner;
        while (std::memcmp(&corners.bytes[cornerOf[vertex] * size], &corners.bytes[corner * size], size) != 0) {
            if (next[vertex] == kNone) {
                next[vertex] = uint32_t(next.size());
                next.push_back(kNone);
                cornerOf.push_back(corner);
                copies.push_back(original);
            }
            vertex = next[vertex];
        }
    }
    primitive.at("attributes").erase(name);
    if (!copies.empty()) {
        appendCopies(gltf, primitive.at("attributes"), vertices, copies);
        for (size_t i = 0; i < primitive["targets"].size(); ++i)
            appendCopies(gltf, primitive.at("targets").at(i), vertices, copies);
        primitive.at("indices") = addIndices(gltf, triangles);
        primitive.erase("mode");
    }
    Elements values{corners.component, corners.width, corners.normalized, Bytes(cornerOf.size() * size)};
    for (size_t vertex = 0; vertex < cornerOf.size(); ++vertex) {
        const size_t corner = cornerOf[vertex] == kNone ? 0 : cornerOf[vertex];
        std::memcpy(&values.bytes[vertex * size], &corners.bytes[corner * size], size);
    }
    primitive.at("attributes").at(name) = addAccessor(gltf, values);
}

void addLowerSets(Gltf& gltf, Json& primitive, const std::string& name) {
    const bool colors = name.starts_with("COLOR_");
    if (!colors && !name.starts_with("TEXCOORD_")) return;
    const std::string stem = name.substr(0, name.find('_') + 1);
    for (int set = 0; set < std::stoi(name.substr(stem.size())); ++set) {
        if (primitive["attributes"].has(concat(stem, set))) continue;
        const Elements neutral{colors ? Component::U8 : Component::U16, colors ? 4u : 2u, true,
                               Bytes(4 * vertexCount(gltf, primitive), colors ? 255 : 0)};
        primitive.at("attributes").at(concat(stem, set)) = addAccessor(gltf, neutral);
    }
}

}  // namespace bake
