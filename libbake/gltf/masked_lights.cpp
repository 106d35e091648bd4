#include "bake/gltf/masked_lights.h"

#include "bake/gltf/gltf_parts.h"

namespace bake {

void recordMaskedLight(Document& document, const Scene& scene, uint32_t node, const MaskedLight& mask) {
    Json record = Json::object({{"channel", mask.channel}});
    if (!mask.reach.empty()) {
        for (int axis = 0; axis < 3; ++axis) {
            record.at("min").push(mask.reach.low[axis] + scene.origin[size_t(axis)]);
            record.at("max").push(mask.reach.high[axis] + scene.origin[size_t(axis)]);
        }
    }
    editExtras(document.gltf().json.at("nodes").at(node)).at(kShadowmaskKey) = std::move(record);
}

std::map<uint32_t, MaskedLight> readMaskedLights(const Document& document, const Scene& scene) {
    std::map<uint32_t, MaskedLight> masks;
    for (const Light& light : scene.lights) {
        const Json& record = document.gltf().json["nodes"][light.node]["extras"][kShadowmaskKey];
        if (record.null()) continue;
        if (record["channel"].index() >= kMaskChannels) throw Error("a light's shadowmask channel is not 0 to 3");
        MaskedLight& mask = masks[light.node];
        mask = {uint32_t(record["channel"].index())};
        if (!record.has("min")) continue;
        for (size_t axis = 0; axis < 3; ++axis) {
            mask.reach.low[int(axis)] = float(record["min"][axis].number() - scene.origin[axis]);
            mask.reach.high[int(axis)] = float(record["max"][axis].number() - scene.origin[axis]);
        }
    }
    return masks;
}

}  // namespace bake
