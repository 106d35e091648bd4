#include "bake/light/layers.h"

#include <map>
#include <set>

#include "bake/core/names.h"
#include "bake/format/error.h"
#include "bake/format/limits.h"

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
            if (!matchesWildcard(patterns_[i], name)) continue;
            used_[i] = true;
            any = true;
        }
        return any;
    }

    /// The node or one of its ancestors.
    bool matchesNode(uint32_t node) {
        bool any = false;
        for (int at = int(node); at >= 0; at = scene_.nodes[at].parent) any |= matches(scene_.nodes[at].name);
        return any;
    }

    void requireAllUsed(const char* kind) const {
        constexpr size_t kMostListed = 100;
        const auto unused = std::find(used_.begin(), used_.end(), false);
        if (unused == used_.end()) return;
        std::string list;
        size_t count = 0;
        for (const std::string& name : names_) {
            if (count < kMostListed) list += concat(list.empty() ? "" : ", ", name);
            ++count;
        }
        if (count > kMostListed) list += concat(" and ", count - kMostListed, " more");
        throw Error("the ", kind, " name '", patterns_[size_t(unused - used_.begin())], "' matches no light; ",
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

class Assigner {
public:
    Assigner(const Scene& scene, const LayerPatterns& patterns)
        : scene_(scene),
          dynamic_(scene, patterns.dynamic),
          realtime_(scene, patterns.realtime),
          mixed_(scene, patterns.mixed) {
        for (const Light& light : scene.lights) ++namesakes_[light.name];
    }

    void addLight(const Light& light) {
        const Node& node = scene_.nodes[light.node];
        // Each matcher sees every name, so that it can list them: none of these may be skipped.
        const bool byOwnName = dynamic_.matches(light.name);
        const bool byNode = dynamic_.matchesNode(light.node);
        const bool grouped =
            !node.marks.group.empty() && (dynamic_.matches(node.marks.group) || node.marks.mode != LightMode::Static);
        const bool realtimeByName = realtime_.matches(light.name);
        const bool realtimeByNode = realtime_.matchesNode(light.node);
        const bool mixedByName = mixed_.matches(light.name);
        const bool mixedByNode = mixed_.matchesNode(light.node);

        const bool tellsApart = !light.name.empty() && (namesakes_[light.name] == 1 || !byNode);
        const std::string& name = node.name.empty() || (byOwnName && tellsApart) ? light.name : node.name;
        const bool switchable = byOwnName || byNode || grouped || node.marks.mode == LightMode::Dynamic;
        layers_.ofLight.push_back(switchable ? layerOf(concat("light ", light.node), name, node.marks.group) : 0);

        // A pattern counts over a mark.
        const bool askedRealtime = realtimeByName || realtimeByNode;
        const bool askedMixed = mixedByName || mixedByNode;
        if (askedRealtime && askedMixed)
            throw Error("'", name, "' is named both as real-time and as mixed; it can be only one");
        if (askedMixed || (!askedRealtime && node.marks.mode == LightMode::Mixed)) {
            const auto channel = uint32_t(layers_.mixed.size());
            layers_.mixed[uint32_t(layers_.realtime.size())] = {channel};
        }
        layers_.realtime.push_back(askedRealtime || (!askedMixed && node.marks.mode == LightMode::Realtime));
    }

    void addSurface(const Surface& surface) {
        const Node& node = scene_.nodes[surface.node];
        const Material& material = scene_.materials[surface.material];
        const bool emits = material.emission != Vec3{} && scene_.takesPart(surface);
        const bool named = emits && dynamic_.matches(material.name);
        const bool byMaterial =
            emits && (named || material.marks.mode == LightMode::Dynamic) && node.marks.group.empty();
        for (const std::string& group : {node.marks.group, material.marks.group}) {
            if (emits && !group.empty()) dynamic_.matches(group);
        }
        const bool byNode = emits && (dynamic_.matchesNode(surface.node) || node.marks.mode == LightMode::Dynamic);
        uint32_t layer = 0;
        if (byMaterial) {
            layer = layerOf(concat("material ", originalOf(surface.material)),
                            material.name.empty() ? node.name : material.name, material.marks.group);
        } else if (byNode) {
            layer = layerOf(concat("mesh ", surface.node), node.name, node.marks.group);
        }
        layers_.byMaterial.push_back(byMaterial);
        layers_.ofSurface.push_back(layer);
    }

    void addEnvironment() {
        if (!dynamic_.matches("environment")) return;
        // The runtime knows this layer by its name, so it has the first claim on it.
        std::ranges::replace(wanted_, std::string("environment"), std::string("environment_light"));
        layers_.ofEnvironment = layerOf("environment", "environment");
    }

    LightLayers finish() {
        dynamic_.requireAllUsed("dynamic");
        realtime_.requireAllUsed("realtime");
        mixed_.requireAllUsed("mixed");
        if (wanted_.size() > kMaxDynamicLights)
            throw Error(concat(wanted_.size()), " dynamic lights are past the limit of ", kMaxDynamicLights);
        layers_.names = madeUnique(wanted_);
        return std::move(layers_);
    }

private:
    /// A one-sided copy switches with the material that it was made from.
    size_t originalOf(size_t index) const {
        const Material& copy = scene_.materials[index];
        if (!copy.oneSidedCopy) return index;
        for (size_t other = 0; other < index; ++other) {
            const Material& material = scene_.materials[other];
            if (material.doubleSided && material.name == copy.name && material.emission == copy.emission) return other;
        }
        return index;
    }

    /// The members of a group share a layer that has its name.
    uint32_t layerOf(const std::string& owner, const std::string& name, const std::string& group = {}) {
        const std::string key = group.empty() ? owner : "group " + group;
        const auto [entry, added] = byOwner_.try_emplace(key, uint32_t(wanted_.size() + 1));
        if (added) wanted_.push_back(group.empty() ? name : group);
        return entry->second;
    }

    const Scene& scene_;
    Matcher dynamic_, realtime_, mixed_;
    std::map<std::string, int> namesakes_;
    std::map<std::string, uint32_t> byOwner_;
    std::vector<std::string> wanted_;  ///< The name that each dynamic layer would like.
    LightLayers layers_;
};

}  // namespace

LightLayers assignLayers(const Scene& scene, const LayerPatterns& patterns, bool hasEnvironment) {
    Assigner assigner(scene, patterns);
    for (const Light& light : scene.lights) assigner.addLight(light);
    for (const Surface& surface : scene.surfaces) assigner.addSurface(surface);
    if (hasEnvironment) assigner.addEnvironment();
    return assigner.finish();
}

}  // namespace bake
