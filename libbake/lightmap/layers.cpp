#include "bake/lightmap/layers.h"

#include "bake/gltf/masked_lights.h"
#include "bake/gltf/patch.h"

namespace bake {
namespace {

LightMode modeOf(const LightLayers& layers, size_t light) {
    if (layers.realtime[light] || layers.mixed.contains(uint32_t(light))) return LightMode::Realtime;
    return layers.ofLight[light] > 0 ? LightMode::Dynamic : LightMode::Static;
}

}  // namespace

void recordLayers(Document& document, const Scene& scene, const LightLayers& layers) {
    forgetLayers(document);
    for (size_t i = 0; i < scene.surfaces.size(); ++i) {
        if (layers.ofSurface[i] == 0) continue;
        const std::string& name = layers.names[layers.ofSurface[i] - 1];
        if (layers.byMaterial[i]) {
            recordMaterialLayer(document, scene.surfaces[i].material, name);
        } else {
            recordNodeLayer(document, scene.surfaces[i].node, name);
        }
    }
    for (const auto& [light, mask] : layers.mixed) recordMaskedLight(document, scene, scene.lights[light].node, mask);
    for (size_t i = 0; i < scene.lights.size(); ++i) {
        const uint32_t node = scene.lights[i].node;
        recordLightMode(document, node, modeOf(layers, i));
        if (layers.ofLight[i] > 0) recordNodeLayer(document, node, layers.names[layers.ofLight[i] - 1]);
    }
}

}  // namespace bake
