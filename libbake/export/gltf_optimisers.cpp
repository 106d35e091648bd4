#include "bake/export/gltf_optimisers.h"

#include <map>

#include "bake/atlas/raster.h"
#include "bake/export/scene_atlas.h"
#include "bake/gltf/gltf_parts.h"

namespace bake {
namespace {

constexpr const char* kTransform = "KHR_texture_transform";

/// Every reference to a texture in a material and its extensions.
void findReferences(Json& owner, std::vector<Json*>& references) {
    if (owner.kind() != Json::Kind::Object) return;
    for (JsonMember& member : owner.editMembers()) {
        if (member.key.ends_with("Texture") && member.value.has("index")) {
            references.push_back(&member.value);
        } else if (member.key != "extras") {
            findReferences(member.value, references);
        }
    }
}

std::map<size_t, std::vector<Json*>> referencesBySet(Json& material) {
    std::vector<Json*> references;
    findReferences(material, references);
    std::map<size_t, std::vector<Json*>> bySet;
    for (Json* reference : references) {
        const Json& read = *reference;
        bySet[read["extensions"][kTransform]["texCoord"].index(read["texCoord"].index(0))].push_back(reference);
    }
    return bySet;
}

/// Green, blue and alpha, the channels that its slots read, are 1. Red varies, or it would be dropped as one colour.
Json addNeutralTexture(Gltf& gltf) {
    Rgba8Image image(2, 2, {255, 255, 255, 255});
    image.pixels[0][0] = 0;
    const size_t source = addImage(gltf, image);
    gltf.json.at("images").at(source).at("name") = "keeps_texcoord_0";
    return textureInfo(gltf, {.image = int(source)});
}

/// The coordinates were `low` + `extent` * the new ones. A scale that is the same on both axes commutes with a
/// rotation.
void undoShrinking(Json& reference, Vec2 low, float extent) {
    Json& transform = reference.at("extensions").at(kTransform);
    const auto pair = [&](const char* key, float fallback) {
        const Json& list = transform[key];
        return list.null() ? Vec2{fallback, fallback} : Vec2{list[0].real(0), list[1].real(0)};
    };
    const Vec2 scale = pair("scale", 1);
    const float angle = transform["rotation"].real(0);
    const Vec2 offset = pair("offset", 0) + Vec2{std::cos(angle), -std::sin(angle)} * (scale.x * low.x) +
                        Vec2{std::sin(angle), std::cos(angle)} * (scale.y * low.y);
    transform.at("offset") = Json::array({offset.x, offset.y});
    transform.at("scale") = Json::array({scale.x * extent, scale.y * extent});
}

struct MaterialUse {
    std::vector<Json*> primitives;
    bool fixed = false;  ///< Something else depends on the values of its coordinates.
};

std::map<size_t, MaterialUse> usesOfMaterials(Json& json) {
    std::map<size_t, MaterialUse> uses;
    for (Json& mesh : json.at("meshes").editItems()) {
        for (Json& primitive : mesh.at("primitives").editItems()) {
            if (!primitive.has("material")) continue;
            MaterialUse& use = uses[primitive["material"].index()];
            use.primitives.push_back(&primitive);
            use.fixed |= primitive["targets"].dump(false).find("TEXCOORD_") != std::string::npos;
            for (const Json& mapping : primitive["extensions"]["KHR_materials_variants"]["mappings"].items()) {
                use.fixed = true;
                uses[mapping["material"].index()].fixed = true;
            }
        }
    }
    const std::string animations = json["animations"].dump(false);
    for (auto& [material, use] : uses) {
        const bool animated = animations.find(concat("/materials/", material, '/')) != std::string::npos;
        use.fixed |= animated && animations.find(kTransform) != std::string::npos;
    }
    return uses;
}

/// Around the unit square too, where the lightmap's set lies.
Rectangle boundsOfSet(const Gltf& gltf, const MaterialUse& use, const std::string& name) {
    Rectangle bounds(std::array{Vec2{0, 0}, Vec2{1, 1}});
    for (const Json* primitive : use.primitives) {
        const Rectangle own(readVectors<Vec2>(gltf, (*primitive)["attributes"][name]));
        bounds.low = min(bounds.low, own.low);
        bounds.high = max(bounds.high, own.high);
    }
    return bounds;
}

void shrinkSet(Gltf& gltf, const MaterialUse& use, const std::string& name, Vec2 low, float extent) {
    std::map<size_t, size_t> shrunk;
    for (Json* primitive : use.primitives) {
        if (!(*primitive)["attributes"].has(name)) continue;
        Json& accessor = primitive->at("attributes").at(name);
        const auto [entry, isNew] = shrunk.try_emplace(accessor.index());
        if (isNew) {
            std::vector<Vec2> uvs = readVectors<Vec2>(gltf, accessor);
            for (Vec2& uv : uvs) uv = (uv - low) / extent;
            entry->second = addAccessor(gltf, floatElements(uvs));
        }
        accessor = entry->second;
    }
}

}  // namespace

void nameFirstUvSet(Document& document, std::span<const int> materialPages) {
    Gltf& gltf = document.gltf();
    Json neutral;
    for (size_t index = 0; index < materialPages.size(); ++index) {
        if (materialPages[index] == kNoPage) continue;
        if (neutral.null()) neutral = addNeutralTexture(gltf);
        Json& material = gltf.json.at("materials").at(index);
        // A texture that is there may be of one colour, and be dropped. So a free slot is always filled.
        if (!material["pbrMetallicRoughness"].has("metallicRoughnessTexture"))
            material.at("pbrMetallicRoughness").at("metallicRoughnessTexture") = neutral;
    }
}

size_t shrinkTiledUvSets(Document& document, std::span<const int> materialPages, int atlasSide) {
    constexpr float kPackedSteps = 4095;
    // Rounding may move a lookup by an eighth of a texel, or by little more than it does in the unit square.
    const float widest = std::max(kPackedSteps / 4 / float(atlasSide), 1.25f);
    Gltf& gltf = document.gltf();
    size_t unmended = 0;
    bool transformed = false;
    for (const auto& [material, use] : usesOfMaterials(gltf.json)) {
        if (material >= materialPages.size() || materialPages[material] == kNoPage) continue;
        for (const auto& [set, references] : referencesBySet(gltf.json.at("materials").at(material))) {
            const std::string name = concat("TEXCOORD_", set);
            const Rectangle bounds = boundsOfSet(gltf, use, name);
            const float extent = std::max(bounds.size().x, bounds.size().y);
            if (set == 1 || extent <= widest || !std::isfinite(extent)) continue;
            if (use.fixed) {
                ++unmended;
                break;
            }
            shrinkSet(gltf, use, name, bounds.low, extent);
            for (Json* reference : references) undoShrinking(*reference, bounds.low, extent);
            transformed = true;
        }
    }
    if (transformed) {
        declareExtension(gltf, kTransform);
        if (gltf.json["extensionsRequired"].dump(false).find(kTransform) == std::string::npos)
            gltf.json.at("extensionsRequired").push(kTransform);
    }
    return unmended;
}

}  // namespace bake
