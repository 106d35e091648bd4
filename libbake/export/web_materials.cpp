#include "bake/export/web_materials.h"

#include <map>
#include <set>

#include "bake/export/scene_atlas.h"
#include "bake/gltf/vertex_edit.h"
#include "bake/runtime/shadow_splits.h"

namespace bake {
namespace {

constexpr size_t kNoMaterial = SIZE_MAX;
constexpr uint32_t kAnyNode = UINT32_MAX;

/// Surfaces that agree in all of this can share a material.
struct Use {
    size_t material = 0;
    std::string emissionLight;
    bool drawn = true;
    /// Loaders draw the nodes of one mesh as instances, which would all get the first one's light from the probes.
    uint32_t node = kAnyNode;

    auto operator<=>(const Use&) const = default;
};

Use useOf(const Master& master, const Surface& surface, std::span<const int> materialPages) {
    const Scene& scene = master.scene;
    const Gltf& gltf = master.document.value().gltf();
    const Json& mesh = entryOf(gltf, "meshes", gltf.json["nodes"][surface.node]["mesh"]);
    Use use{mesh["primitives"][surface.primitive]["material"].index(kNoMaterial)};
    if (scene.materials[surface.material].emission != Vec3{}) use.emissionLight = emissionLayerOf(scene, surface);
    use.drawn = surface.role.drawn && !isShadowSphereName(scene.nodes[surface.node].name);
    const bool lightmapped = use.material < materialPages.size() && materialPages[use.material] != kNoPage;
    if (!lightmapped && use.drawn && master.baked.bestProbes() != nullptr) use.node = surface.node;
    return use;
}

}  // namespace

void markMaterialsForWeb(Master& master, std::span<const int> materialPages) {
    Gltf& gltf = master.document.value().gltf();
    for (size_t index = 0; index < materialPages.size(); ++index) {
        if (materialPages[index] != kNoPage)
            editExtras(gltf.json.at("materials").at(index)).at("bake_lightmap_page") = materialPages[index];
    }

    std::vector<Use> uses;
    for (const Surface& surface : master.scene.surfaces) uses.push_back(useOf(master, surface, materialPages));
    const Json originals = gltf.json["materials"];
    std::map<Use, size_t> materialOfUse;
    // The first use keeps the original, so that animations and games still find it.
    std::set<size_t> taken{kNoMaterial};
    InstanceEditor editor(gltf);
    for (size_t index = 0; index < uses.size(); ++index) {
        const Use& use = uses[index];
        const auto [entry, isNew] = materialOfUse.try_emplace(use, use.material);
        size_t& material = entry->second;
        if (isNew && !taken.insert(use.material).second)
            material =
                gltf.json.at("materials").push(use.material == kNoMaterial ? Json::object() : originals[use.material]);
        Json& marked = gltf.json.at("materials").at(material);
        if (!use.emissionLight.empty()) editExtras(marked).at("bake_emission_light") = use.emissionLight;
        if (!use.drawn) editExtras(marked).at("bake_drawn") = false;
        if (material != use.material)
            editor.edit(master.scene.surfaces[index], [&](Json& primitive) { primitive.at("material") = material; });
    }
}

}  // namespace bake
