#include "bake/gltf/cone_attribute.h"

#include <map>

#include "bake/core/hash.h"
#include "bake/format/pixel.h"
#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/vertex_edit.h"

namespace bake {
namespace {

constexpr const char* kKey = "visibility_cone";
constexpr const char* kPrecisionNames[] = {"u8", "u16", "f16", "f32"};

const char* nameOf(ConeSpace space) { return space == ConeSpace::Object ? "object" : "tangent"; }

Elements elementsOf(const std::vector<Vec4>& cones, ConePrecision precision) {
    if (precision == ConePrecision::F32) return floatElements(cones);
    Elements elements{precision == ConePrecision::U8 ? Component::U8 : Component::U16, 4,
                      precision != ConePrecision::F16};
    for (const Vec4& cone : cones) {
        for (const float value : {cone.x, cone.y, cone.z, cone.w}) {
            if (precision == ConePrecision::U8) {
                elements.bytes.push_back(encodeUnorm8(value));
            } else {
                appendValue(elements.bytes,
                            precision == ConePrecision::F16 ? encodeHalf(value) : uint16_t(std::lrint(value * 65535)));
            }
        }
    }
    return elements;
}

/// Cones of an earlier bake give way. A colour set stays, since a later one may depend on it.
void replaceRecord(Json& primitive, Json record) {
    const Json& earlier = primitive["extras"][kKey]["attribute"];
    if (earlier.kind() == Json::Kind::String && earlier.text().starts_with('_'))
        primitive.at("attributes").erase(earlier.text());
    editExtras(primitive).at(kKey) = std::move(record);
}

/// The number of a texture that shows the record's image, which is added if there is none; null if the image is gone.
Json textureFor(Gltf& gltf, const Json& record) {
    const Json &textures = gltf.json["textures"], &images = gltf.json["images"];
    const size_t stated = record["texture"]["index"].index(textures.size());
    if (!record.has("image")) return stated < textures.size() ? Json(stated) : Json();
    const auto hasName = [&](const Json& image) { return image["name"].text() == record["image"].text(); };
    const auto image = size_t(std::ranges::find_if(images.items(), hasName) - images.items().begin());
    if (image == images.size()) return {};
    if (stated < textures.size() && textures[stated]["source"].index(images.size()) == image) return stated;
    return textureInfo(gltf, {.image = int(image), .wrapU = Wrap::Clamp, .wrapV = Wrap::Clamp})["index"];
}

}  // namespace

void recoverCones(Gltf& gltf, Journal& journal) {
    std::map<std::string, Json> found;
    editAllPrimitives(gltf, [&](Json& primitive) {
        const Json record = primitive["extras"][kKey];
        const Json& attributes = primitive["attributes"];
        if (record.null()) {
            if (!attributes.has(ConeStorage().attribute)) return;
            journal.warn(
                concat(gltf.source,
                       ": a tool has dropped the extras that describe its cones, which are read in object space"));
            editExtras(primitive).at(kKey) =
                Json::object({{"attribute", ConeStorage().attribute}, {"space", "object"}});
            return;
        }
        if (attributes.has(record["attribute"].text())) return;
        if (record.has("texture") && attributes.has(concat("TEXCOORD_", record["texture"]["texCoord"].index(0)))) {
            const auto [entry, added] = found.try_emplace(record.dump(false));
            if (added) entry->second = textureFor(gltf, record);
            primitive.at("extras").at(kKey).at("texture").at("index") = entry->second;
            if (!entry->second.null()) return;
        }
        journal.warn(concat(gltf.source,
                            ": a tool has dropped its cones, or their coordinates; bake them again, after that tool"));
        primitive.at("extras").erase(kKey);
    });
}

void requireValid(const ConeStorage& storage) {
    const std::string& name = storage.attribute;
    const bool color = name.size() == 7 && name.starts_with("COLOR_") && name[6] >= '0' && name[6] <= '9';
    if (!color && (name.size() < 2 || name[0] != '_')) {
        throw Error("glTF does not allow the attribute '", name, "'; start it with _, or use COLOR_0 to COLOR_9");
    }
    if (color && storage.precision == ConePrecision::F16)
        throw Error("a glTF colour cannot hold f16; use u16, or a name that starts with _");
}

Vec3 axisInSpace(Vec3 axis, ConeSpace space, const Scene& scene, const Surface& surface, Vec3 normal, Vec4 tangent) {
    if (space == ConeSpace::Tangent) return tangentFrame(normal, tangent).toLocal(axis);
    // Normals go to world space by the inverse transpose, so the transpose brings them back.
    const auto& columns = scene.nodes[surface.node].worldFromNode.columns;
    return normalize({dot(columns[0].xyz(), axis), dot(columns[1].xyz(), axis), dot(columns[2].xyz(), axis)});
}

void setVertexCones(Document& document, const Scene& scene, const VertexCones& cones, const ConeStorage& storage) {
    Gltf& gltf = document.gltf();
    InstanceEditor editor(gltf);
    for (size_t index = 0; index < cones.size(); ++index) {
        if (cones[index].empty()) continue;
        const Surface& surface = scene.surfaces[index];
        std::vector<Vec4> encoded;
        for (VisibilityCone cone : cones[index]) {
            const Vec4 tangent = storage.space == ConeSpace::Tangent ? surface.tangents[encoded.size()] : Vec4{};
            cone.axis = axisInSpace(cone.axis, storage.space, scene, surface, surface.normals[encoded.size()], tangent);
            encoded.push_back(encodeCone(cone));
        }
        editor.edit(surface, [&](Json& primitive) {
            if (primitive["attributes"].has(storage.attribute) && storage.attribute[0] != '_' &&
                primitive["extras"][kKey]["attribute"].dump() != Json(storage.attribute).dump()) {
                throw Error("its ", storage.attribute, " is in use, and would be lost; choose another --attribute");
            }
            replaceRecord(primitive, Json::object({{"attribute", storage.attribute},
                                                   {"space", nameOf(storage.space)},
                                                   {"precision", kPrecisionNames[int(storage.precision)]}}));
            primitive.at("attributes").at(storage.attribute) =
                addAccessor(gltf, elementsOf(encoded, storage.precision));
            addLowerSets(gltf, primitive, storage.attribute);
        });
    }
}

void setConeTexture(Document& document, const Scene& scene, const Rgba8Image& texture, size_t uvSet, ConeSpace space) {
    Gltf& gltf = document.gltf();
    const size_t image = addImage(gltf, texture);
    const std::string name = "visibility_cones_" + contentHash(asBytes(texture.pixels)).substr(0, 8);
    gltf.json.at("images").at(image).at("name") = name;
    const Json info =
        textureInfo(gltf, {.image = int(image), .uvSet = int(uvSet), .wrapU = Wrap::Clamp, .wrapV = Wrap::Clamp});
    InstanceEditor editor(gltf);
    for (const Surface& surface : scene.surfaces) {
        if (!scene.isBaked(surface)) continue;
        editor.edit(surface, [&](Json& primitive) {
            replaceRecord(
                primitive,
                Json::object({{"texture", info}, {"image", name}, {"space", nameOf(space)}, {"precision", "u8"}}));
        });
    }
}

ConeSpace coneSpaceOf(const Json& primitive) {
    return primitive["extras"][kKey]["space"].text() == "tangent" ? ConeSpace::Tangent : ConeSpace::Object;
}

void readCones(const Gltf& gltf, const Json& primitive, Surface& surface) {
    const Json& record = primitive["extras"][kKey];
    surface.coneTexture = readTextureUse(gltf, record["texture"]);
    surface.coneTextureSpace = coneSpaceOf(primitive);
    const bool halves = record["precision"].text() == "f16";
    const auto half = [](float bits) { return decodeHalf(uint16_t(std::lrint(65535 * saturate(bits / 65535)))); };
    for (const Vec4 v : readVectors<Vec4>(gltf, primitive["attributes"][record["attribute"].text()])) {
        surface.cones.push_back(decodeCone(halves ? Vec4{half(v.x), half(v.y), half(v.z), half(v.w)} : v));
    }
}

}  // namespace bake
