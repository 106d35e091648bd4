#include "bake/gltf/repair.h"

#include <map>

#include "bake/gltf/vertex_edit.h"

namespace bake {
namespace {

/// Both lie a little within what the Khronos validator allows.
constexpr float kLengthTolerance = 5e-4f;
constexpr double kSumTolerance = 1e-7;

/// From an accessor to the one that replaces it, so that instances go on sharing their vertices.
using Replacements = std::map<size_t, size_t>;

bool holdsFloats(const Gltf& gltf, const Json& accessor) {
    return entryOf(gltf, "accessors", accessor)["componentType"].index() == size_t(Component::F32);
}

bool isSound(Vec3 normal) { return std::abs(length(normal) - 1) < kLengthTolerance; }
bool isSound(Vec4 tangent) { return isSound(tangent.xyz()) && std::abs(tangent.w) == 1; }

Vec3 repaired(Vec3 normal) { return normalize(normal, {0, 1, 0}); }

Vec4 repaired(Vec4 tangent) {
    const Vec3 along = normalize(tangent.xyz(), {1, 0, 0});
    return {along.x, along.y, along.z, tangent.w < 0 ? -1.0f : 1.0f};
}

template <class Vector>
void repairDirections(Gltf& gltf, Json& attributes, const char* name, Replacements& replacements) {
    if (!attributes.has(name) || !holdsFloats(gltf, attributes[name])) return;
    const size_t accessor = attributes[name].index();
    const auto [entry, isNew] = replacements.try_emplace(accessor, accessor);
    if (isNew) {
        std::vector<Vector> vectors = readVectors<Vector>(gltf, attributes[name]);
        if (!std::ranges::all_of(vectors, [](Vector vector) { return isSound(vector); })) {
            for (Vector& vector : vectors) vector = repaired(vector);
            entry->second = addAccessor(gltf, floatElements(vectors));
        }
    }
    attributes.at(name) = entry->second;
}

/// The sum runs over all of a primitive's sets of weights.
void repairWeights(Gltf& gltf, Json& attributes) {
    std::vector<std::vector<Vec4>> sets;
    while (attributes.has(concat("WEIGHTS_", sets.size()))) {
        const Json& accessor = attributes[concat("WEIGHTS_", sets.size())];
        if (!holdsFloats(gltf, accessor)) return;
        sets.push_back(readVectors<Vec4>(gltf, accessor));
        if (sets.back().size() != sets[0].size()) return;
    }
    if (sets.empty()) return;
    bool changed = false;
    for (size_t vertex = 0; vertex < sets[0].size(); ++vertex) {
        double sum = 0;
        for (const std::vector<Vec4>& set : sets)
            sum += double(set[vertex].x) + set[vertex].y + set[vertex].z + set[vertex].w;
        if (sum <= 0 || std::abs(sum - 1) < kSumTolerance) continue;
        for (std::vector<Vec4>& set : sets) {
            const Vec4 weights = set[vertex];
            set[vertex] = {float(weights.x / sum), float(weights.y / sum), float(weights.z / sum),
                           float(weights.w / sum)};
        }
        changed = true;
    }
    if (!changed) return;
    for (size_t index = 0; index < sets.size(); ++index)
        attributes.at(concat("WEIGHTS_", index)) = addAccessor(gltf, floatElements(sets[index]));
}

void repairPrimitive(Gltf& gltf, Json& primitive, Replacements& replacements) {
    Json& attributes = primitive.at("attributes");
    repairDirections<Vec3>(gltf, attributes, "NORMAL", replacements);
    repairDirections<Vec4>(gltf, attributes, "TANGENT", replacements);
    repairWeights(gltf, attributes);
}

}  // namespace

void renormaliseVertices(Document& document) {
    Gltf& gltf = document.gltf();
    Replacements replacements;
    editAllPrimitives(gltf, [&](Json& primitive) { repairPrimitive(gltf, primitive, replacements); });
}

void renormaliseVertices(Gltf& gltf, Json& primitive) {
    Replacements replacements;
    repairPrimitive(gltf, primitive, replacements);
}

}  // namespace bake
