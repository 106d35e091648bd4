#include "bake/lightmap/layers.h"

#include <map>
#include <set>

#include "bake/core/names.h"
#include "bake/format/limits.h"
#include "bake/gltf/patch.h"

namespace bake {
namespace {

/// Remembers which patterns matched, and which names there were to match.
class Matcher {
public:
    Matcher(const Scene& scene, const std::vector<std::string>& patterns)
        : scene_(scene), patterns_(patterns), used_(patterns.size()) {}

    bool matches(const std::string& name) {
        if (!name.empty()) names_.insert(name);
        bool any = false;
        for (size_t i = 0; i < patterns_.size(); ++i) {
            if (matchesWildcard(patterns_[i], name)) used_[i] = any = true;
        }
        return any;
    }

    /// The node or one of its ancestors.
    bool matchesNode(uint32_t node) {
        bool any = false;
        for (int at = int(node); at >= 0; at = scene_.nodes[at].parent) any |= matches(scene_.nodes[at].name);
        return any;
    }

    void requireAllUsed(const char* flag) const {
        constexpr size_t kMostListed = 100;
        const auto unused = std::find(used_.begin(), used_.end(), false);
        if (unused == used_.end()) return;
        std::string list;
        size_t count = 0;
        for (const std::string& name : names_) {
            if (count++ < kMostListed) list += concat(list.empty() ? "" : ", ", name);
        }
        if (count > kMostListed) list += concat(" and ", count - kMostListed, " more");
        throw Error(flag, " '", patterns_[size_t(unused - used_.begin())], "' matches no light; ",
                    list.empty() ? "the scene names none" : "the names are " + list);
    }

private:
    const Scene& scene_;
    const std::vector<std::string>& patterns_;
    std::vector<bool> used_;
    std::set<std::string> names_;
};

/// Names that are already safe stay as they are, whatever comes before them.
std::vector<std::string> madeUnique(const std::vector<std::string>& wanted) {
    std::set<std::string> taken;
    std::vector<std::string> names(wanted.size());
    for (size_t i = 0; i < names.size(); ++i) {
        if (safeName(wanted[i]) == wanted[i] && taken.insert(wanted[i]).second) names[i] = wanted[i];
    }
    for (size_t i = 0; i < names.size(); ++i) {
        const std::string stem = wanted[i].empty() ? "light" : safeName(wanted[i]);
        for (int number = 1; names[i].empty(); ++number) {
            const std::string name = number == 1 ? stem : concat(stem, "_", number);
            if (taken.insert(name).second) names[i] = name;
        }
    }
    return names;
}

}  // namespace

LightLayers assignLayers(const Scene& scene, const LayerPatterns& patterns, bool hasEnvironment) {
    Matcher dynamic(scene, patterns.dynamic), realtime(scene, patterns.realtime);
    std::map<std::string, uint32_t> byOwner;
    std::vector<std::string> wanted;
    const auto layerOf = [&](const std::string& owner, const std::string& name, const std::string& group = {}) {
        const auto [entry, added] =
            byOwner.try_emplace(group.empty() ? owner : "group " + group, uint32_t(wanted.size() + 1));
        if (added) wanted.push_back(group.empty() ? name : group);
        return entry->second;
    };
    std::map<std::string, int> namesakes;
    for (const Light& light : scene.lights) ++namesakes[light.name];

    LightLayers layers;
    for (const Light& light : scene.lights) {
        const Node& node = scene.nodes[light.node];
        const bool byOwnName = dynamic.matches(light.name), byNode = dynamic.matchesNode(light.node);
        const bool grouped =
            !node.marks.group.empty() && (dynamic.matches(node.marks.group) || node.marks.mode != LightMode::Static);
        const bool ownName =
            node.name.empty() || (byOwnName && !light.name.empty() && (namesakes[light.name] == 1 || !byNode));
        const bool switchable = byOwnName || byNode || grouped || node.marks.mode == LightMode::Dynamic;
        layers.ofLight.push_back(
            switchable ? layerOf(concat("light ", light.node), ownName ? light.name : node.name, node.marks.group) : 0);
        const bool drawnByGame = realtime.matches(light.name);
        layers.realtime.push_back(realtime.matchesNode(light.node) || drawnByGame ||
                                  node.marks.mode == LightMode::Realtime);
    }
    for (const Surface& surface : scene.surfaces) {
        const Node& node = scene.nodes[surface.node];
        const Material& material = scene.materials[surface.material];
        const bool emits = material.emission != Vec3{} && !node.marks.ignored;
        const bool byMaterial = emits && dynamic.matches(material.name) && node.marks.group.empty();
        if (emits && !node.marks.group.empty()) dynamic.matches(node.marks.group);
        const bool byNode = emits && (dynamic.matchesNode(surface.node) || node.marks.mode == LightMode::Dynamic);
        layers.byMaterial.push_back(byMaterial);
        layers.ofSurface.push_back(byMaterial ? layerOf(concat("material ", surface.material),
                                                        material.name.empty() ? node.name : material.name)
                                   : byNode   ? layerOf(concat("mesh ", surface.node), node.name, node.marks.group)
                                              : 0);
    }
    if (hasEnvironment && dynamic.matches("environment")) {
        // The runtime knows this layer by its name, so it has the first claim on it.
        std::ranges::replace(wanted, std::string("environment"), std::string("environment_light"));
        layers.ofEnvironment = layerOf("environment", "environment");
    }
    dynamic.requireAllUsed("--dynamic"), realtime.requireAllUsed("--realtime");
    if (wanted.size() > kMaxDynamicLights)
        throw Error(concat(wanted.size()), " dynamic lights are past the limit of ", kMaxDynamicLights);
    layers.names = madeUnique(wanted);
    return layers;
}

void recordLayers(Document& document, const Scene& scene, const LightLayers& layers) {
    forgetLayers(document);
    for (size_t i = 0; i < scene.surfaces.size(); ++i) {
        if (layers.ofSurface[i] == 0) continue;
        const std::string& name = layers.names[layers.ofSurface[i] - 1];
        layers.byMaterial[i] ? recordMaterialLayer(document, scene.surfaces[i].material, name)
                             : recordNodeLayer(document, scene.surfaces[i].node, name);
    }
    for (size_t i = 0; i < scene.lights.size(); ++i) {
        const uint32_t node = scene.lights[i].node, layer = layers.ofLight[i];
        recordLightMode(document, node,
                        layers.realtime[i] ? LightMode::Realtime
                        : layer > 0        ? LightMode::Dynamic
                                           : LightMode::Static);
        if (layer > 0) recordNodeLayer(document, node, layers.names[layer - 1]);
    }
}

}  // namespace bake
