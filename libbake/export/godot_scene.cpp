#include "bake/export/godot_scene.h"

#include <map>
#include <set>

#include "bake/core/names.h"
#include "bake/export/scene_atlas.h"
#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/vertex_edit.h"

namespace bake {
namespace {

/// The textures that Godot draws. The first that a material has gives the coordinates of all.
std::vector<TextureUse> drawnTexturesOf(const Material& material, bool lightmapped) {
    std::vector<TextureUse> uses{material.baseColorTexture, material.emissiveTexture, material.normalTexture,
                                 material.metallicRoughnessTexture};
    if (!lightmapped && material.occlusionTexture.uvSet != 1) uses.push_back(material.occlusionTexture);
    std::erase_if(uses, [](const TextureUse& use) { return use.image < 0; });
    return uses;
}

void moveCoordinatesToFirstSet(Gltf& gltf, const Scene& scene, std::span<const int> materialPages, Journal& journal) {
    InstanceEditor editor(gltf);
    std::set<uint32_t> warned;
    for (const Surface& surface : scene.surfaces) {
        const Material& material = scene.materials[surface.material];
        const std::vector<TextureUse> uses = drawnTexturesOf(material, materialPages[surface.material] != kNoPage);
        if (uses.empty()) continue;
        const TextureUse& first = uses[0];
        const bool alike = std::ranges::all_of(uses, [&](const TextureUse& use) { return lieAlike(use, first); });
        if (!alike && warned.insert(surface.material).second) {
            journal.warn(concat("the textures of '", material.name,
                                "' have coordinates that differ, and Godot gives them all those of the first"));
        }
        if (lieAlike(first, {}) || size_t(first.uvSet) >= surface.uvs.size()) continue;
        std::vector<Vec2> uvs = surface.uvs[size_t(first.uvSet)];
        if (uvs.empty()) continue;
        for (Vec2& uv : uvs) uv = first.uAxis * uv.x + first.vAxis * uv.y + first.offset;
        const size_t accessor = addAccessor(gltf, floatElements(uvs));
        editor.edit(surface, [&](Json& primitive) { primitive.at("attributes").at("TEXCOORD_0") = accessor; });
    }
}

/// Makes `accessor` name floats. `converted` has those that were made before.
void convertToFloats(Gltf& gltf, Json& accessor, ViewUse use, std::map<size_t, size_t>& converted) {
    if (entryOf(gltf, "accessors", accessor)["componentType"].index() == size_t(Component::F32)) return;
    const auto [entry, isNew] = converted.try_emplace(accessor.index());
    if (isNew) {
        const bool withBounds = entryOf(gltf, "accessors", accessor).has("min");
        const Elements stored = readElements(gltf, accessor);
        Elements floats{.width = stored.width};
        for (size_t index = 0; index < stored.count() * stored.width; ++index)
            appendValue(floats.bytes, float(stored.value(index)));
        entry->second = addAccessor(gltf, floats, use, withBounds);
    }
    accessor = entry->second;
}

/// The importer does not scale normalised integers: Blender's 16-bit vertex colours would be 65535 times too bright.
void undoQuantisation(Gltf& gltf) {
    std::map<size_t, size_t> converted;
    const auto convertAll = [&](Json& attributes) {
        for (JsonMember& attribute : attributes.editMembers()) {
            // Joints are integers by right, and Godot reads no custom attribute.
            if (attribute.key.starts_with("JOINTS_") || attribute.key.starts_with('_')) continue;
            convertToFloats(gltf, attribute.value, ViewUse::Vertices, converted);
        }
    };
    editAllPrimitives(gltf, [&](Json& primitive) {
        convertAll(primitive.at("attributes"));
        if (!primitive.has("targets")) return;
        for (Json& target : primitive.at("targets").editItems()) convertAll(target);
    });
    forgetExtension(gltf, "KHR_mesh_quantization");

    if (!gltf.json.has("animations")) return;
    for (Json& animation : gltf.json.at("animations").editItems()) {
        for (Json& sampler : animation.at("samplers").editItems())
            convertToFloats(gltf, sampler.at("output"), ViewUse::Other, converted);
    }
}

/// Gives what is not drawn materials of its own, which are the last ones. Returns how many the others are.
size_t separateUndrawn(Gltf& gltf, Scene& scene, std::vector<int>& materialPages) {
    const size_t drawnCount = scene.materials.size();
    InstanceEditor editor(gltf);
    std::map<uint32_t, size_t> copies;
    for (const Surface& surface : scene.surfaces) {
        if (surface.role.drawn) continue;
        const auto [entry, isNew] = copies.try_emplace(surface.material, scene.materials.size());
        const size_t copy = entry->second;
        if (isNew) {
            scene.materials.push_back(scene.materials[surface.material]);
            materialPages.push_back(materialPages[surface.material]);
        }
        editor.edit(surface, [&](Json& primitive) { primitive.at("material") = copy; });
    }
    return drawnCount;
}

/// Replaces the document's images and textures by those that are asked for, as PNG or JPEG.
class PlainTextures {
public:
    PlainTextures(Gltf& gltf, const Scene& scene) : gltf_(gltf), scene_(scene), before_(gltf.json["images"]) {
        gltf.json.at("images") = Json::array();
        gltf.json.at("textures") = Json::array();
        gltf.json.at("samplers") = Json::array();
    }

    void set(Json& owner, const char* slot, const TextureUse& use) {
        if (use.image < 0 || scene_.images[size_t(use.image)].pixels.empty()) return;
        const auto [entry, isNew] = textures_.try_emplace(use.image);
        if (isNew) {
            const size_t source = keep(size_t(use.image));
            entry->second = gltf_.json.at("textures").push(Json::object({{"source", source}}));
        }
        owner.at(slot).at("index") = entry->second;
    }

private:
    size_t keep(size_t image) {
        // One texel stands for a file that could not be decoded, which would fail Godot's whole import.
        const bool decoded = scene_.images[image].pixels.size() > 1;
        const std::string type = image < before_.size() ? before_[image]["mimeType"].text() : "";
        if (decoded && (type == "image/png" || type == "image/jpeg"))
            return gltf_.json.at("images").push(before_[image]);
        return addImage(gltf_, scene_.images[image]);
    }

    Gltf& gltf_;
    const Scene& scene_;
    Json before_;
    std::map<int, size_t> textures_;
};

Json coreMaterial(const Material& material, bool lightmapped, PlainTextures& textures) {
    // Godot's glass is blended: what transmission would let through is taken from the coverage.
    const Vec4 color = material.baseColor;
    const float passed = material.transmission * (1 - material.metallic) * luminance(color.xyz());
    const float alpha = (material.alphaMode == AlphaMode::Opaque ? 1 : color.w) * (1 - passed);
    Json pbr = Json::object(
        {{"baseColorFactor", Json::array({saturate(color.x), saturate(color.y), saturate(color.z), saturate(alpha)})},
         {"metallicFactor", material.metallic},
         {"roughnessFactor", material.roughness}});
    textures.set(pbr, "baseColorTexture", material.baseColorTexture);
    textures.set(pbr, "metallicRoughnessTexture", material.metallicRoughnessTexture);
    Json json = Json::object({{"pbrMetallicRoughness", pbr}, {"doubleSided", material.doubleSided}});
    if (material.alphaMode == AlphaMode::Blend || passed > 0) {
        json.at("alphaMode") = "BLEND";
    } else if (material.alphaMode == AlphaMode::Mask) {
        json.at("alphaMode") = "MASK";
        json.at("alphaCutoff") = material.alphaCutoff;
    }
    textures.set(json, "normalTexture", material.normalTexture);
    if (json.has("normalTexture")) json.at("normalTexture").at("scale") = material.normalScale;
    // Godot would multiply the lightmap by it, direct light and all.
    if (!lightmapped) textures.set(json, "occlusionTexture", material.occlusionTexture);
    if (json.has("occlusionTexture") && material.occlusionTexture.uvSet == 1)
        json.at("occlusionTexture").at("texCoord") = 1;
    if (const float peak = maxComponent(material.emission); peak > 0 && !material.unlit) {
        json.at("emissiveFactor") = material.emission / peak;
        textures.set(json, "emissiveTexture", material.emissiveTexture);
    }
    return json;
}

/// As Godot's Texture.flags. Its importer reads no sampler.
int textureFlagsOf(const Material& material) {
    constexpr int kMipmaps = 1;
    constexpr int kRepeat = 2;
    constexpr int kFilter = 4;
    constexpr int kMirror = 32;
    const TextureUse& use = material.baseColorTexture.image >= 0 ? material.baseColorTexture : material.emissiveTexture;
    int flags = use.nearest ? 0 : kMipmaps | kFilter;
    if (use.wrapU != Wrap::Clamp || use.wrapV != Wrap::Clamp) flags |= kRepeat;
    if (use.wrapU == Wrap::Mirror || use.wrapV == Wrap::Mirror) flags |= kMirror;
    return flags;
}

/// The script finds a material by its name. The importer takes "alpha" and "vcol" at a name's end, or after a dollar
/// sign, for orders, and cuts them off.
std::string nameForScript(const std::string& own, std::set<std::string>& taken) {
    std::string name = own.empty() ? "material" : printable(own);
    std::ranges::replace(name, '$', '_');
    const std::string lower = lowerCase(name);
    if (lower.find("alpha") != std::string::npos || lower.find("vcol") != std::string::npos) name += " material";
    std::string unique = name;
    for (size_t copy = 2; !taken.insert(unique).second; ++copy) unique = concat(name, ' ', copy);
    return unique;
}

Json rewriteMaterials(Gltf& gltf, const Scene& scene, const GodotMaterials& chosen, size_t drawnCount, float exposure) {
    PlainTextures textures(gltf, scene);
    Json materials = Json::array();
    Json table = Json::object();
    std::set<std::string> taken;
    for (size_t index = 0; index < scene.materials.size(); ++index) {
        const Material& material = scene.materials[index];
        const std::string name = nameForScript(material.name, taken);
        Json json = coreMaterial(material, chosen.pages[index] != kNoPage, textures);
        json.at("name") = name;
        // An optimiser merges materials that differ only in name, as the copies for two pages do.
        json.at("extras").at("bake_material") = index;
        materials.push(std::move(json));
        const GodotColor emission = godotColorOf(material.emission * exposure);
        table.at(name) = Json::object({{"page", chosen.pages[index]},
                                       {"drawn", index < drawnCount},
                                       {"unlit", material.unlit},
                                       {"matte", index < chosen.matte.size() && chosen.matte[index]},
                                       {"emission", emission.srgb},
                                       {"emission_energy", emission.energy},
                                       {"occlusion_on_uv2", material.occlusionTexture.uvSet == 1},
                                       {"texture_flags", textureFlagsOf(material)}});
    }
    gltf.json.at("materials") = std::move(materials);
    return table;
}

/// A part that is split off follows the morph weights of its node.
void shareWeightChannels(Gltf& gltf, size_t node, size_t part) {
    if (!gltf.json.has("animations")) return;
    for (Json& animation : gltf.json.at("animations").editItems()) {
        const Json before = animation["channels"];
        for (Json channel : before.items()) {
            if (channel["target"]["node"].index(SIZE_MAX) != node || channel["target"]["path"].text() != "weights")
                continue;
            channel.at("target").at("node") = part;
            animation.at("channels").push(std::move(channel));
        }
    }
}

void splitNodeByPage(Gltf& gltf, size_t index, std::span<const int> materialPages) {
    const Json node = gltf.json["nodes"][index];
    if (!node.has("mesh")) return;
    Json mesh = entryOf(gltf, "meshes", node["mesh"]);
    std::map<int, Json, std::greater<>> byPage;
    for (const Json& primitive : mesh["primitives"].items())
        byPage[primitive.has("material") ? materialPages[primitive["material"].index()] : kNoPage].push(primitive);
    if (byPage.size() < 2) return;
    for (const auto& [page, primitives] : byPage) {
        mesh.at("primitives") = primitives;
        const size_t partMesh = gltf.json.at("meshes").push(mesh);
        if (page == byPage.begin()->first) {
            gltf.json.at("nodes").at(index).at("mesh") = partMesh;
            continue;
        }
        Json part = Json::object({{"name", concat(node["name"].text(), " part")}, {"mesh", partMesh}});
        for (const char* key : {"skin", "weights"}) {
            if (node.has(key)) part.at(key) = node[key];
        }
        const size_t child = gltf.json.at("nodes").push(std::move(part));
        gltf.json.at("nodes").at(index).at("children").push(child);
        shareWeightChannels(gltf, index, child);
    }
}

/// Channels that point into a material or a light have no node, and the importer stumbles on them.
void dropPointerChannels(Gltf& gltf) {
    if (!gltf.json.has("animations")) return;
    std::vector<Json>& animations = gltf.json.at("animations").editItems();
    for (Json& animation : animations)
        std::erase_if(animation.at("channels").editItems(), [](const Json& one) { return !one["target"].has("node"); });
    std::erase_if(animations, [](const Json& animation) { return animation["channels"].size() == 0; });
    forgetExtension(gltf, "KHR_animation_pointer");
}

void forgetMaterialExtensions(Gltf& gltf) {
    constexpr const char* kVariants = "KHR_materials_variants";
    editAllPrimitives(gltf, [](Json& primitive) {
        if (primitive["extensions"].has(kVariants)) primitive.at("extensions").erase(kVariants);
    });
    if (gltf.json["extensions"].has(kVariants)) gltf.json.at("extensions").erase(kVariants);
    const Json used = gltf.json["extensionsUsed"];
    for (const Json& entry : used.items()) {
        const std::string name = entry.text();
        if (name.starts_with("KHR_materials_") || name.find("_texture_") != std::string::npos)
            forgetExtension(gltf, name);
    }
}

}  // namespace

GodotColor godotColorOf(Vec3 light) {
    const float energy = maxComponent(light);
    if (energy <= 0) return {};
    const auto encode = [&](float value) {
        const float linear = value / energy;
        return linear <= 0.0031308f ? 12.92f * linear : 1.055f * std::pow(linear, 1 / 2.4f) - 0.055f;
    };
    return {{encode(light.x), encode(light.y), encode(light.z)}, energy};
}

Json adaptSceneToGodot(Master& master, GodotMaterials materials, float exposure, Journal& journal) {
    const Stage stage(journal, "adapt scene");
    flattenAgain(master, Images::All, journal);
    Gltf& gltf = master.document.value().gltf();
    Scene& scene = master.scene;
    materials.pages.resize(scene.materials.size(), kNoPage);

    moveCoordinatesToFirstSet(gltf, scene, materials.pages, journal);
    const size_t drawnCount = separateUndrawn(gltf, scene, materials.pages);
    Json table = rewriteMaterials(gltf, scene, materials, drawnCount, exposure);
    forgetMaterialExtensions(gltf);
    dropPointerChannels(gltf);
    undoQuantisation(gltf);
    const size_t nodeCount = gltf.json["nodes"].size();
    for (size_t node = 0; node < nodeCount; ++node) splitNodeByPage(gltf, node, materials.pages);
    return table;
}

}  // namespace bake
