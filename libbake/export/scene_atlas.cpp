#include "bake/export/scene_atlas.h"

#include <cassert>

#include "bake/core/parallel.h"
#include "bake/gltf/lightmap_places.h"
#include "bake/gltf/vertex_edit.h"

namespace bake {
namespace {

std::vector<LightmapPlace> placesOf(const Master& master) {
    return readLightmapPlaces(master.document.value(), master.scene, int(master.baked.pageCount()));
}

}  // namespace

void requireSceneOrSky(const Master& master) {
    if (master.document) return;
    if (master.baked.lightmap) throw Error("it has a lightmap but no scene.glb; give the whole baked folder");
    if (!master.baked.environment) throw Error("it has neither scene.glb nor env.ktx2, so there is nothing to draw");
}

AtlasLayout lightmapLayoutOf(const Master& master, Journal& journal) {
    const Scene& scene = master.scene;
    const std::vector<LightmapPlace> places = placesOf(master);
    AtlasLayout layout{.size = master.staticLight.at(0).width,
                       .uvs = CornerUvs(scene.surfaces.size()),
                       .pageCount = int(master.baked.pageCount()),
                       .pages = TrianglePages(scene.surfaces.size()),
                       .padding = master.baked.lightmapPadding};
    for (size_t index = 0; index < scene.surfaces.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        if (!scene.isBaked(surface) || scene.materials[surface.material].unlit) continue;
        const std::span<const Vec2> uvs = lightmapUvs(scene, surface);
        if (uvs.empty()) {
            journal.warn(concat(master.folder / "scene.glb",
                                ": a mesh has lost its TEXCOORD_1, so it gets no lightmap; bake the scene again"));
            continue;
        }
        for (const Triangle& triangle : surface.triangles) {
            for (const uint32_t vertex : triangle) layout.uvs[index].push_back(places[index](uvs[vertex]));
        }
        layout.pages[index].assign(surface.triangles.size(), uint16_t(places[index].page));
    }
    return layout;
}

int pageOfSurface(const AtlasLayout& layout, size_t surface) {
    if (surface >= layout.uvs.size() || layout.uvs[surface].empty()) return kNoPage;
    return layout.pageOf(surface, 0);
}

std::vector<std::vector<uint8_t>> forEachTexel(const Scene& scene, const AtlasLayout& layout,
                                               const std::function<void(size_t, const TexelPoints&)>& visit) {
    const auto side = size_t(layout.size);
    std::vector covered(size_t(layout.pageCount), std::vector<uint8_t>(side * side));
    const TexelSampler sampler(scene, layout);
    parallelFor(sampler.tileCount(), [&](size_t tile) {
        const auto page = size_t(layout.grid().cornerOf(tile).page);
        for (const TexelPoints& texel : sampler.sample(tile)) {
            covered[page][size_t(texel.y) * side + size_t(texel.x)] = 1;
            visit(page, texel);
        }
    });
    return covered;
}

void applyLightmapPlaces(Master& master) {
    const std::vector<LightmapPlace> places = placesOf(master);
    Gltf& gltf = master.document.value().gltf();
    InstanceEditor editor(gltf);
    for (size_t index = 0; index < places.size(); ++index) {
        Surface& surface = master.scene.surfaces[index];
        if (lightmapUvs(master.scene, surface).empty()) continue;
        if (!gltf.json["nodes"][surface.node]["extras"].has("bake_lightmap")) continue;
        for (Vec2& uv : surface.uvs[1]) uv = places[index](uv);
        editor.edit(surface, [&](Json& primitive) {
            primitive.at("attributes").at("TEXCOORD_1") = addAccessor(gltf, floatElements(surface.uvs[1]));
            editExtras(primitive).at("bake_lightmap_page") = places[index].page;
        });
    }
    for (Json& node : gltf.json.at("nodes").editItems()) {
        if (node["extras"].has("bake_lightmap")) node.at("extras").erase("bake_lightmap");
    }
    master.baked.sharedMeshes = false;
}

void flattenAgain(Master& master, Images images, Journal& journal) {
    Scene scene = flatten(master.document.value(), images, journal);
    assert(scene.surfaces.size() == master.scene.surfaces.size());
    for (size_t index = 0; index < scene.surfaces.size(); ++index)
        scene.surfaces[index].role = std::move(master.scene.surfaces[index].role);
    master.scene = std::move(scene);
}

}  // namespace bake
