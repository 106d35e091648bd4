#include "bake/export/live_lights.h"

#include <map>

#include "bake/gltf/gltf_parts.h"

namespace bake {
namespace {

constexpr const char* kLights = "KHR_lights_punctual";

/// From a light's old number to its new one.
using Numbers = std::map<size_t, size_t>;

void eraseExtension(Json& owner) {
    if (!owner["extensions"].has(kLights)) return;
    owner.at("extensions").erase(kLights);
    if (owner["extensions"].members().empty()) owner.erase("extensions");
}

/// Returns false if the channel animates a light that is gone.
bool followLight(Json& channel, const Numbers& numbers) {
    const std::string pointer = channel["target"]["extensions"]["KHR_animation_pointer"]["pointer"].text();
    const std::string list = concat("/extensions/", kLights, "/lights/");
    if (!pointer.starts_with(list)) return true;
    for (const auto& [before, after] : numbers) {
        const std::string start = concat(list, before, '/');
        if (!pointer.starts_with(start)) continue;
        channel.at("target").at("extensions").at("KHR_animation_pointer").at("pointer") =
            concat(list, after, '/', pointer.substr(start.size()));
        return true;
    }
    return false;
}

void followLights(Gltf& gltf, const Numbers& numbers) {
    if (!gltf.json.has("animations")) return;
    std::vector<Json>& animations = gltf.json.at("animations").editItems();
    for (Json& animation : animations) {
        Json kept = Json::array();
        for (Json& channel : animation.at("channels").editItems()) {
            if (followLight(channel, numbers)) kept.push(std::move(channel));
        }
        animation.at("channels") = std::move(kept);
    }
    std::erase_if(animations, [](const Json& animation) { return animation["channels"].size() == 0; });
}

}  // namespace

bool isInLightmap(const Master& master, const Light& light, MixedLights mixed) {
    if (!master.baked.lightmap) return false;
    const LightMode mode = master.scene.nodes[light.node].marks.mode;
    if (mode == LightMode::Static || mode == LightMode::Dynamic) return true;
    const Json& node = master.document.value().gltf().json["nodes"][light.node];
    return mixed == MixedLights::Baked && !master.baked.shadowmasks.empty() && node["extras"].has(kShadowmaskKey);
}

size_t removeBakedLights(Master& master, MixedLights mixed) {
    std::vector<uint32_t> nodes;
    std::vector<Light> live;
    for (const Light& light : master.scene.lights) {
        if (isInLightmap(master, light, mixed)) {
            nodes.push_back(light.node);
        } else {
            live.push_back(light);
        }
    }
    master.scene.lights = std::move(live);
    removeLights(master.document.value(), nodes);
    return nodes.size();
}

void removeLights(Document& document, std::span<const uint32_t> nodes) {
    if (nodes.empty()) return;
    Gltf& gltf = document.gltf();
    for (const uint32_t index : nodes) {
        Json& node = gltf.json.at("nodes").at(index);
        eraseExtension(node);
        if (!node["extras"].has("bake")) continue;
        // Without its light, the node would hand this mark on to its mesh and its children.
        node.at("extras").erase("bake");
        node.at("extras").erase(kShadowmaskKey);
    }

    const Json before = gltf.json["extensions"][kLights]["lights"];
    Json kept = Json::array();
    Numbers numbers;
    for (Json& node : gltf.json.at("nodes").editItems()) {
        if (!node["extensions"][kLights].has("light")) continue;
        Json& reference = node.at("extensions").at(kLights).at("light");
        const auto [entry, isNew] = numbers.try_emplace(reference.index(), kept.size());
        if (isNew) kept.push(before[reference.index()]);
        reference = entry->second;
    }
    followLights(gltf, numbers);
    if (numbers.empty()) {
        eraseExtension(gltf.json);
        forgetExtension(gltf, kLights);
    } else {
        gltf.json.at("extensions").at(kLights).at("lights") = std::move(kept);
    }
}

void removeAllLights(Document& document) {
    const std::vector<Json>& all = document.gltf().json["nodes"].items();
    std::vector<uint32_t> nodes;
    for (uint32_t index = 0; index < all.size(); ++index) {
        if (all[index]["extensions"].has(kLights)) nodes.push_back(index);
    }
    removeLights(document, nodes);
}

}  // namespace bake
