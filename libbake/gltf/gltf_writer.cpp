// From a Document to the bytes of a .glb file.
#include <functional>

#include "bake/gltf/document.h"
#include "bake/gltf/gltf.h"

namespace bake {
namespace {

using Visit = std::function<void(Json&)>;

void visitItems(Json& owner, const char* list, const Visit& visit) {
    if (!owner.has(list)) return;
    for (Json& item : owner.at(list).editItems()) visit(item);
}

void visitKey(Json& owner, const char* key, const Visit& visit) {
    if (owner.has(key)) visit(owner.at(key));
}

void visitAccessorReferences(Json& json, const Visit& visit) {
    const Visit members = [&](Json& attributes) {
        for (JsonMember& attribute : attributes.editMembers()) visit(attribute.value);
    };
    visitItems(json, "meshes", [&](Json& mesh) {
        visitItems(mesh, "primitives", [&](Json& primitive) {
            visitKey(primitive, "indices", visit);
            visitKey(primitive, "attributes", members);
            visitItems(primitive, "targets", members);
        });
    });
    visitItems(json, "skins", [&](Json& skin) { visitKey(skin, "inverseBindMatrices", visit); });
    visitItems(json, "animations", [&](Json& animation) {
        visitItems(animation, "samplers", [&](Json& sampler) {
            visitKey(sampler, "input", visit);
            visitKey(sampler, "output", visit);
        });
    });
}

void visitViewReferences(Json& json, const Visit& visit) {
    const Visit owner = [&](Json& entry) { visitKey(entry, "bufferView", visit); };
    visitItems(json, "images", owner);
    visitItems(json, "accessors", [&](Json& accessor) {
        owner(accessor);
        visitKey(accessor, "sparse", [&](Json& sparse) {
            visitKey(sparse, "indices", owner);
            visitKey(sparse, "values", owner);
        });
    });
}

void dropUnused(Json& json, const char* list, void (*visitReferences)(Json&, const Visit&)) {
    std::vector<Json> entries = std::move(json.at(list).editItems()), kept;
    std::vector<size_t> places(entries.size(), SIZE_MAX);
    visitReferences(json, [&](Json& reference) {
        if (reference.index() >= places.size())
            throw Error("it refers to ", list, "[", reference.index(), "], which does not exist");
        places[reference.index()] = 0;
    });
    for (size_t i = 0; i < entries.size(); ++i) {
        if (places[i] == SIZE_MAX) continue;
        places[i] = kept.size();
        kept.push_back(std::move(entries[i]));
    }
    visitReferences(json, [&](Json& reference) { reference = places[reference.index()]; });
    json.at(list).editItems() = std::move(kept);
}

/// An extension that is not known here may refer to accessors and views by number, so then none may move.
bool mayRenumber(const Json& json) {
    return std::ranges::all_of(json["extensionsUsed"].items(), [](const Json& entry) {
        const std::string name = entry.text();
        const char* harmless[] = {
            "KHR_materials_",        "KHR_texture_",          "EXT_texture_", "KHR_lights_punctual",
            "KHR_mesh_quantization", "KHR_animation_pointer", "KHR_xmp",      "MOZ_lightmap"};
        return std::ranges::any_of(harmless, [&](const char* prefix) { return name.starts_with(prefix); });
    });
}

}  // namespace

ByteSpan imageFileOf(const Document& document, size_t image) {
    const Json& view = document.gltf().json["images"][image]["bufferView"];
    return view.null() ? ByteSpan() : viewBytes(document.gltf(), view);
}

Bytes encodeGlb(const Document& document) {
    const Gltf& source = document.gltf();
    Json json = source.json;
    Bytes binary;
    namingFile(source.source, [&] {
        if (mayRenumber(json)) {
            dropUnused(json, "accessors", visitAccessorReferences);
            dropUnused(json, "bufferViews", visitViewReferences);
        }
        visitItems(json, "bufferViews", [&](Json& view) {
            const ByteSpan bytes =
                ByteSpan(source.binary).subspan(view["byteOffset"].index(), view["byteLength"].index());
            // Accessors are aligned within the buffer, not within their view.
            binary.resize(binary.size() + view["byteOffset"].index() % 4);
            view.at("byteOffset") = binary.size();
            appendBytes(binary, bytes);
            padTo(binary, 4);
        });
    });
    json.at("buffers") = binary.empty() ? Json::array() : Json::array({Json::object({{"byteLength", binary.size()}})});
    std::erase_if(json.editMembers(), [](const JsonMember& member) {
        return member.key != "extras" && member.value.kind() == Json::Kind::Array && member.value.size() == 0;
    });
    std::string text = json.dump(false);
    text.resize((text.size() + 3) / 4 * 4, ' ');
    constexpr size_t kHeaderBytes = 12, kChunkHeaderBytes = 8;
    size_t total = kHeaderBytes + kChunkHeaderBytes + text.size();
    if (!binary.empty()) total += kChunkHeaderBytes + binary.size();
    if (total > UINT32_MAX)
        throw Error(source.source.string(), ": the result is past the 4 GB that a .glb can hold; split the scene");

    constexpr uint32_t kGltf = 0x46546C67, kJson = 0x4E4F534A, kBinary = 0x004E4942;
    Bytes file;
    file.reserve(total);
    appendValue(file, std::array<uint32_t, 5>{kGltf, 2, uint32_t(total), uint32_t(text.size()), kJson});
    appendBytes(file, asBytes(text));
    if (!binary.empty()) appendValue(file, std::array<uint32_t, 2>{uint32_t(binary.size()), kBinary});
    appendBytes(file, binary);
    return file;
}

}  // namespace bake
