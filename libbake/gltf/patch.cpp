#include "bake/gltf/patch.h"

#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/vertex_edit.h"

namespace bake {
namespace {

/// Points each texture reference below `owner` that uses set `from` to set `to`.
void moveTextures(Json& owner, size_t from, size_t to) {
    if (owner.kind() != Json::Kind::Object) return;
    for (JsonMember& member : owner.editMembers()) {
        if (member.key == "texCoord" && member.value.kind() == Json::Kind::Number &&
            member.value.number() == double(from)) {
            member.value = to;
        }
        if (member.key != "extras") moveTextures(member.value, from, to);
    }
}

/// Copies the set to one that no primitive has, and points the textures that use it there. A set that none uses may be
/// the game's own data.
void vacateSet(Gltf& gltf, size_t set) {
    const std::string name = concat("TEXCOORD_", set);
    size_t free = set + 1;
    editAllPrimitives(gltf, [&](Json& primitive) {
        while (primitive["attributes"].has(concat("TEXCOORD_", free))) ++free;
    });
    for (size_t i = 0; i < gltf.json["materials"].size(); ++i) moveTextures(gltf.json.at("materials").at(i), set, free);
    editAllPrimitives(gltf, [&](Json& primitive) {
        if (primitive["extras"].has("visibility_cone"))
            moveTextures(primitive.at("extras").at("visibility_cone"), set, free);
    });
    editAllPrimitives(gltf, [&](Json& primitive) {
        const Json old = primitive["attributes"][name];
        if (old.null()) return;
        primitive.at("attributes").at(concat("TEXCOORD_", free)) = old;
        addLowerSets(gltf, primitive, concat("TEXCOORD_", free));
    });
}

}  // namespace

bool hasUvs(const Scene& scene, const CornerUvs& uvs, size_t set) {
    for (size_t index = 0; index < uvs.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        for (size_t corner = 0; corner < uvs[index].size(); ++corner) {
            if (set >= surface.uvs.size() ||
                surface.uvs[set][surface.triangles[corner / 3][corner % 3]] != uvs[index][corner])
                return false;
        }
    }
    return true;
}

void setUvs(Document& document, const Scene& scene, const CornerUvs& uvs, size_t set) {
    Gltf& gltf = document.gltf();
    const std::string name = concat("TEXCOORD_", set);
    if (hasUvs(scene, uvs, set)) {
        return editAllPrimitives(gltf, [&](Json& primitive) {
            if (primitive["attributes"].has(name)) addLowerSets(gltf, primitive, name);
        });
    }
    vacateSet(gltf, set);
    InstanceEditor editor(gltf);
    for (size_t index = 0; index < uvs.size(); ++index) {
        if (uvs[index].empty()) continue;
        const Surface& surface = scene.surfaces[index];
        std::vector<Triangle> triangles = surface.triangles;
        std::vector<Vec2> corners = uvs[index];
        if (surface.mirrored) {
            // Back to the file's own order of corners.
            for (size_t i = 0; i < triangles.size(); ++i) {
                std::swap(triangles[i][1], triangles[i][2]);
                std::swap(corners[3 * i + 1], corners[3 * i + 2]);
            }
        }
        editor.edit(surface, [&](Json& primitive) {
            setCornerAttribute(gltf, primitive, name, triangles, floatElements(corners));
            addLowerSets(gltf, primitive, name);
        });
    }
}

void recordLightMode(Document& document, uint32_t node, LightMode mode) {
    editExtras(document.gltf().json.at("nodes").at(node)).at("bake") = nameOf(mode);
}

void recordNodeLayer(Document& document, uint32_t node, const std::string& layer) {
    editExtras(document.gltf().json.at("nodes").at(node)).at("bake_layer") = layer;
}

void recordMaterialLayer(Document& document, uint32_t material, const std::string& layer) {
    editExtras(document.gltf().json.at("materials").at(material)).at("bake_layer") = layer;
}

void forgetLayers(Document& document) {
    Json& json = document.gltf().json;
    for (const char* list : {"nodes", "materials"}) {
        for (size_t i = 0; i < json[list].size(); ++i) {
            for (const char* key : {"bake_layer", kShadowmaskKey}) {
                if (json[list][i]["extras"].has(key)) json.at(list).at(i).at("extras").erase(key);
            }
        }
    }
}

}  // namespace bake
