#include "bake/gltf/hierarchy.h"

#include "bake/format/limits.h"

namespace bake {
namespace {

constexpr const char* kInstancing = "EXT_mesh_gpu_instancing";

const Json& instanceAttributes(const Json& node) { return node["extensions"][kInstancing]["attributes"]; }

size_t instanceCount(const Gltf& gltf, const Json& node) {
    const std::vector<JsonMember>& attributes = instanceAttributes(node).members();
    return attributes.empty() ? 1 : entryOf(gltf, "accessors", attributes[0].value)["count"].index();
}

Json& slotFor(Json& instance, const std::string& attribute) {
    if (attribute == "TRANSLATION") return instance.at("translation");
    if (attribute == "ROTATION") return instance.at("rotation");
    if (attribute == "SCALE") return instance.at("scale");
    return editExtras(instance).at(attribute);
}

/// The transform of each instance. Attributes that are not transforms go to its extras.
std::vector<Json> instanceNodes(const Gltf& gltf, const Json& node) {
    std::vector<Json> instances;
    for (const JsonMember& attribute : instanceAttributes(node).members()) {
        const Elements elements = readElements(gltf, attribute.value);
        if (elements.count() != instanceCount(gltf, node)) throw Error("a node's instance attributes differ in length");
        instances.resize(elements.count());
        for (size_t i = 0; i < instances.size(); ++i) {
            std::vector<double> values(elements.width);
            double norm = 0;
            for (size_t c = 0; c < values.size(); ++c) {
                values[c] = elements.value(i * values.size() + c);
                norm = std::hypot(norm, values[c]);
            }
            if (attribute.key == "ROTATION" && norm > 0) {
                for (double& value : values) value /= norm;
            }
            slotFor(instances[i], attribute.key) = Json::arrayOf(values);
        }
    }
    return instances;
}

/// Morph weights are animated on the node that holds the mesh, so each instance gets a copy of the channel.
void retargetWeights(Gltf& gltf, size_t node, size_t first, size_t count) {
    if (!gltf.json.has("animations")) return;
    for (Json& animation : gltf.json.at("animations").editItems()) {
        Json channels = Json::array();
        for (Json channel : animation["channels"].items()) {
            const bool moved =
                channel["target"]["node"].index(node + 1) == node && channel["target"]["path"].text() == "weights";
            if (!moved) {
                channels.push(channel);
                continue;
            }
            for (size_t i = 0; i < count; ++i) {
                channel.at("target").at("node") = first + i;
                channels.push(channel);
            }
        }
        animation.at("channels") = std::move(channels);
    }
}

}  // namespace

std::vector<int> parentsOf(const Gltf& gltf) {
    const std::vector<Json>& nodes = gltf.json["nodes"].items();
    std::vector<int> parents(nodes.size(), -1);
    for (size_t node = 0; node < nodes.size(); ++node) {
        for (const Json& child : nodes[node]["children"].items()) {
            entryOf(gltf, "nodes", child);
            if (parents[child.index()] >= 0)
                throw Error("node ", child.index(), " has two parents, or is its own ancestor");
            parents[child.index()] = int(node);
        }
    }
    for (size_t node = 0; node < nodes.size(); ++node) {
        int depth = 1;
        for (int above = parents[node]; above >= 0; above = parents[above]) {
            if (size_t(above) == node) throw Error("node ", node, " is its own ancestor: the nodes form a cycle");
            ++depth;
            if (depth > kMaxNesting) throw Error("its nodes are nested past the limit of ", kMaxNesting, " levels");
        }
    }
    return parents;
}

std::vector<uint32_t> coarserLevelsOf(const Gltf& gltf, uint32_t node) {
    std::vector<uint32_t> levels;
    for (const Json& level : gltf.json["nodes"][node]["extensions"]["MSFT_lod"]["ids"].items()) {
        entryOf(gltf, "nodes", level);
        levels.push_back(uint32_t(level.index()));
    }
    return levels;
}

std::vector<uint32_t> nodesInScene(const Gltf& gltf) {
    const std::vector<int> parents = parentsOf(gltf);
    std::vector<uint32_t> pending, order;
    if (gltf.json["scenes"].size() > 0) {
        for (const Json& root : entryOf(gltf, "scenes", gltf.json["scene"].index(0))["nodes"].items()) {
            entryOf(gltf, "nodes", root);
            pending.push_back(uint32_t(root.index()));
        }
    } else {
        for (uint32_t node = 0; node < parents.size(); ++node) pending.push_back(node);
    }
    std::vector<bool> seen(parents.size());
    std::erase_if(pending, [&](uint32_t node) { return parents[node] >= 0; });
    std::ranges::reverse(pending);
    while (!pending.empty()) {
        const uint32_t node = pending.back();
        pending.pop_back();
        if (seen[node]) continue;
        seen[node] = true;
        order.push_back(node);
        for (const uint32_t level : coarserLevelsOf(gltf, node)) {
            if (parents[level] < 0) pending.push_back(level);
        }
        const std::vector<Json>& children = gltf.json["nodes"][node]["children"].items();
        for (size_t i = children.size(); i-- > 0;) pending.push_back(uint32_t(children[i].index()));
    }
    return order;
}

void requireTriangleLimit(const Gltf& gltf) {
    double total = 0;
    for (const uint32_t index : nodesInScene(gltf)) {
        const Json& node = gltf.json["nodes"][index];
        if (!node.has("mesh")) continue;
        for (const Json& primitive : entryOf(gltf, "meshes", node["mesh"])["primitives"].items()) {
            total += double(triangleCount(gltf, primitive)) * double(instanceCount(gltf, node));
        }
    }
    if (total > double(kMaxTriangles)) throw Error("its ", total, " triangles are past the limit of 200 million");
}

void expandGpuInstances(Gltf& gltf) {
    const size_t count = gltf.json["nodes"].size();
    for (size_t index = 0; index < count; ++index) {
        if (!gltf.json["nodes"][index]["extensions"].has(kInstancing)) continue;
        Json node = gltf.json["nodes"][index];
        std::vector<Json> instances = node.has("mesh") ? instanceNodes(gltf, node) : std::vector<Json>();
        retargetWeights(gltf, index, gltf.json["nodes"].size(), instances.size());
        for (size_t i = 0; i < instances.size(); ++i) {
            instances[i].at("name") = concat(node["name"].text("instance"), ".", i);
            for (const char* key : {"mesh", "skin", "weights"}) {
                if (node.has(key)) instances[i].at(key) = node[key];
            }
            const size_t child = gltf.json.at("nodes").push(std::move(instances[i]));
            node.at("children").push(child);
        }
        for (const char* key : {"mesh", "skin", "weights"}) node.erase(key);
        node.at("extensions").erase(kInstancing);
        if (node["extensions"].members().empty()) node.erase("extensions");
        gltf.json.at("nodes").at(index) = std::move(node);
    }
    forgetExtension(gltf, kInstancing);
}

}  // namespace bake
