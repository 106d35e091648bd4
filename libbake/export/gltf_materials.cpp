#include "bake/export/gltf_materials.h"

#include <map>
#include <set>

#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/vertex_edit.h"

namespace bake {
namespace {

constexpr const char* kVariants = "KHR_materials_variants";
constexpr size_t kNoMaterial = SIZE_MAX;

/// The primitive's own, and those of its variants.
std::vector<size_t> materialsOf(const Json& primitive) {
    std::vector<size_t> materials{primitive["material"].index(kNoMaterial)};
    for (const Json& mapping : primitive["extensions"][kVariants]["mappings"].items())
        materials.push_back(mapping["material"].index());
    return materials;
}

void setMaterials(Json& primitive, std::span<const size_t> materials) {
    primitive.at("material") = materials[0];
    for (size_t i = 1; i < materials.size(); ++i)
        primitive.at("extensions").at(kVariants).at("mappings").at(i - 1).at("material") = materials[i];
}

/// Gives the material that stands for another on a page. The first to ask gets the original, so that animations and
/// games still find it.
class MaterialCopies {
public:
    explicit MaterialCopies(Gltf& gltf) : gltf_(gltf), pages_(gltf.json["materials"].size(), kNoPage) {}

    size_t on(int page, size_t material) {
        const auto [entry, isNew] = copies_.try_emplace({material, page}, material);
        if (!isNew) return entry->second;
        if (material == kNoMaterial) {
            entry->second = gltf_.json.at("materials").push(Json::object());
        } else if (Json original = entryOf(gltf_, "materials", material); !taken_.insert(material).second) {
            entry->second = gltf_.json.at("materials").push(std::move(original));
        }
        pages_.resize(gltf_.json["materials"].size());
        pages_[entry->second] = page;
        return entry->second;
    }

    const std::vector<int>& pages() const { return pages_; }

private:
    Gltf& gltf_;
    std::vector<int> pages_;
    std::set<size_t> taken_;
    std::map<std::pair<size_t, int>, size_t> copies_;
};

}  // namespace

std::vector<int> splitMaterialsByPage(Master& master, const AtlasLayout& layout) {
    Gltf& gltf = master.document.value().gltf();
    const std::vector<Surface>& surfaces = master.scene.surfaces;
    const auto primitiveOfSurface = [&](size_t index) -> const Json& {
        const Json& mesh = entryOf(gltf, "meshes", gltf.json["nodes"][surfaces[index].node]["mesh"]);
        return mesh["primitives"][surfaces[index].primitive];
    };
    MaterialCopies copies(gltf);

    // Points, lines and the meshes of other scenes keep their materials as they are.
    std::set<const Json*> lit;
    for (size_t index = 0; index < surfaces.size(); ++index) {
        if (pageOfSurface(layout, index) != kNoPage) lit.insert(&primitiveOfSurface(index));
    }
    std::set<size_t> plain;
    for (const Json& mesh : gltf.json["meshes"].items()) {
        for (const Json& primitive : mesh["primitives"].items()) {
            if (lit.contains(&primitive)) continue;
            for (const size_t material : materialsOf(primitive)) plain.insert(material);
        }
    }
    std::vector<std::vector<size_t>> before;
    for (size_t index = 0; index < surfaces.size(); ++index) {
        before.push_back(materialsOf(primitiveOfSurface(index)));
        if (pageOfSurface(layout, index) == kNoPage) plain.insert(before.back().begin(), before.back().end());
    }
    plain.erase(kNoMaterial);
    for (const size_t material : plain) copies.on(kNoPage, material);

    InstanceEditor editor(gltf);
    for (size_t index = 0; index < surfaces.size(); ++index) {
        const int page = pageOfSurface(layout, index);
        if (page == kNoPage) continue;
        std::vector<size_t> after;
        for (const size_t material : before[index]) after.push_back(copies.on(page, material));
        if (after != before[index])
            editor.edit(surfaces[index], [&](Json& primitive) { setMaterials(primitive, after); });
    }
    return copies.pages();
}

Json addAtlasTexture(Document& document, const Rgba8Image& image, const std::string& name) {
    constexpr int kLinearCode = 9729;
    Gltf& gltf = document.gltf();
    const size_t source = addImage(gltf, image);
    gltf.json.at("images").at(source).at("name") = name;
    Json reference = textureInfo(gltf, {.image = int(source), .uvSet = 1, .wrapU = Wrap::Clamp, .wrapV = Wrap::Clamp});
    Json& sampler = gltf.json.at("samplers").editItems().back();
    sampler.at("magFilter") = kLinearCode;
    sampler.at("minFilter") = kLinearCode;
    return reference;
}

}  // namespace bake
