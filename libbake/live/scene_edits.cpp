#include "bake/live/scene_edits.h"

#include <set>

#include "bake/core/hash.h"
#include "bake/gltf/gltf.h"

namespace bake {
namespace {

constexpr const char* kLights = "KHR_lights_punctual";

using Keys = std::span<const char* const>;
constexpr const char* kColorKeys[] = {"color", "intensity"};
constexpr const char* kLampKeys[] = {"color", "intensity", "type", "range", "spot"};
constexpr const char* kPlaceKeys[] = {"translation", "rotation", "scale", "matrix"};

/// Those whose place moves no triangle.
std::set<size_t> meshlessNodes(const Json& json) {
    const Json& nodes = json["nodes"];
    std::map<size_t, size_t> parents;
    std::vector<size_t> carriers;
    for (size_t node = 0; node < nodes.size(); ++node) {
        for (const Json& child : nodes[node]["children"].items()) parents[child.index()] = node;
        if (nodes[node].has("mesh") || nodes[node]["extensions"].has("MSFT_lod")) carriers.push_back(node);
    }
    for (const Json& skin : json["skins"].items()) {
        for (const Json& joint : skin["joints"].items()) carriers.push_back(joint.index());
    }
    std::set<size_t> meshless;
    for (size_t node = 0; node < nodes.size(); ++node) meshless.insert(node);
    for (size_t node : carriers) {
        while (meshless.erase(node) > 0 && parents.contains(node)) node = parents[node];
    }
    return meshless;
}

size_t lightCount(const Json& json) { return json["extensions"][kLights]["lights"].size(); }

Json& lightAt(Json& json, size_t index) { return json.at("extensions").at(kLights).at("lights").at(index); }

/// A key that the source lacks is erased.
void copyKeys(const Json& source, Keys keys, Json& target) {
    for (const char* key : keys) {
        target.erase(key);
        if (source.has(key)) target.at(key) = source[key];
    }
}

void eraseKeys(Keys keys, Json& target) { copyKeys({}, keys, target); }

/// So that 1.0 and 1e0 count as the same, in a file that another program has saved again.
void forgetSpelling(Json& json) {
    if (json.kind() == Json::Kind::Number) json = json.number();
    if (json.kind() == Json::Kind::Array) std::ranges::for_each(json.editItems(), forgetSpelling);
    if (json.kind() != Json::Kind::Object) return;
    for (JsonMember& member : json.editMembers()) forgetSpelling(member.value);
}

}  // namespace

SceneKeys keysOf(const Document& document) {
    const std::string binary = contentHash(document.gltf().binary);
    Json json = document.gltf().json;
    forgetSpelling(json);
    const auto hash = [&] { return contentHash(asBytes(binary + json.dump(false))); };
    SceneKeys keys;
    keys.whole = hash();
    for (size_t light = 0; light < lightCount(json); ++light) eraseKeys(kColorKeys, lightAt(json, light));
    keys.withoutColors = hash();
    for (size_t light = 0; light < lightCount(json); ++light) eraseKeys(kLampKeys, lightAt(json, light));
    for (const size_t node : meshlessNodes(json)) eraseKeys(kPlaceKeys, json.at("nodes").at(node));
    json.erase("cameras");
    keys.withoutLamps = hash();
    return keys;
}

void copyLamps(const Document& source, Document& target) {
    const Json& from = source.gltf().json;
    Json& to = target.gltf().json;
    for (size_t light = 0; light < lightCount(from); ++light)
        copyKeys(from["extensions"][kLights]["lights"][light], kLampKeys, lightAt(to, light));
    for (const size_t node : meshlessNodes(from)) copyKeys(from["nodes"][node], kPlaceKeys, to.at("nodes").at(node));
    if (from.has("cameras")) to.at("cameras") = from["cameras"];
}

Document copyOf(const Document& document) { return Document(document.gltf()); }

}  // namespace bake
