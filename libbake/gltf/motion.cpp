#include "bake/gltf/motion.h"

#include <map>

namespace bake {
namespace {

/// Exporters that sample every node write tracks that only waver by their rounding.
constexpr double kLeastChange = 1e-5;

/// The least and the most that each number of a node's translation, rotation or scale takes, over all its tracks.
struct Sweep {
    std::vector<double> low, high;

    void add(const Elements& keys, size_t key) {
        low.resize(keys.width, HUGE_VAL);
        high.resize(keys.width, -HUGE_VAL);
        for (size_t i = 0; i < keys.width; ++i) {
            low[i] = std::min(low[i], keys.value(key * keys.width + i));
            high[i] = std::max(high[i], keys.value(key * keys.width + i));
        }
    }

    bool changes() const {
        for (size_t i = 0; i < low.size(); ++i) {
            if (high[i] - low[i] > kLeastChange * std::max({1.0, std::abs(low[i]), std::abs(high[i])})) return true;
        }
        return false;
    }
};

bool isTransform(const std::string& path) { return path == "translation" || path == "rotation" || path == "scale"; }

void readAnimations(const Gltf& gltf, std::span<Node> nodes) {
    std::map<std::pair<size_t, std::string>, Sweep> sweeps;
    for (const Json& animation : gltf.json["animations"].items()) {
        for (const Json& channel : animation["channels"].items()) {
            const size_t node = channel["target"]["node"].index(nodes.size());
            const std::string path = channel["target"]["path"].text();
            if (node >= nodes.size() || !isTransform(path)) continue;
            const Json& sampler = animation["samplers"][channel["sampler"].index()];
            const Elements keys = readElements(gltf, sampler["output"]);
            // A spline has a tangent before and after each value.
            const size_t step = sampler["interpolation"].text() == "CUBICSPLINE" ? 3 : 1;
            Sweep& sweep = sweeps[{node, path}];
            for (size_t key = step / 2; key < keys.count(); key += step) sweep.add(keys, key);
        }
    }
    for (const auto& [target, sweep] : sweeps) nodes[target.first].animated |= sweep.changes();
}

int depthOf(std::span<const Node> nodes, size_t node) {
    int depth = 0;
    for (int above = nodes[node].parent; above >= 0; above = nodes[size_t(above)].parent) ++depth;
    return depth;
}

/// -1 if the skin has none.
int topmostJoint(const Json& skin, std::span<const Node> nodes) {
    int topmost = -1;
    for (const Json& entry : skin["joints"].items()) {
        const size_t joint = entry.index();
        if (joint >= nodes.size()) continue;
        if (topmost < 0 || depthOf(nodes, joint) < depthOf(nodes, size_t(topmost))) topmost = int(joint);
    }
    return topmost;
}

}  // namespace

void readMotion(const Gltf& gltf, std::span<Node> nodes) {
    try {
        readAnimations(gltf, nodes);
    } catch (const Error&) {
        // No player can run a damaged animation either, so the scene stands still.
    }
    for (size_t index = 0; index < nodes.size(); ++index) {
        const Json& node = gltf.json["nodes"][index];
        const size_t skin = node["skin"].index(gltf.json["skins"].size());
        if (node.has("mesh") && skin < gltf.json["skins"].size())
            nodes[index].skeleton = topmostJoint(gltf.json["skins"][skin], nodes);
    }
}

}  // namespace bake
