#include "bake/gltf/deform.h"

namespace bake {
namespace {

using Eigen::Affine3d;
using Eigen::Vector3d;
using Blend = Eigen::Matrix<double, 3, 4>;

Vector3d wide(Vec3 v) { return {v.x, v.y, v.z}; }
Vec3 narrow(const Vector3d& v) { return {float(v.x()), float(v.y()), float(v.z())}; }

template <class Vector>
void addTarget(const Gltf& gltf, const Json& accessor, float weight, std::vector<Vector>& values) {
    if (accessor.null() || values.empty()) return;
    const std::vector<Vector> shifts = readVectors<Vector>(gltf, accessor);
    if (shifts.size() != values.size()) throw Error("a morph target and its primitive differ in length");
    for (size_t i = 0; i < values.size(); ++i) values[i] = values[i] + shifts[i] * weight;
}

std::vector<Affine3d> inverseBindMatrices(const Gltf& gltf, const Json& skin) {
    std::vector<Affine3d> matrices(skin["joints"].size(), Affine3d::Identity());
    if (!skin.has("inverseBindMatrices")) return matrices;
    const Elements stored = readElements(gltf, skin["inverseBindMatrices"]);
    if (stored.width != 16 || stored.count() < matrices.size())
        throw Error("a skin has fewer inverse bind matrices than joints");
    for (size_t joint = 0; joint < matrices.size(); ++joint) {
        for (int i = 0; i < 12; ++i)
            matrices[joint](i % 3, i / 3) = stored.value(16 * joint + size_t(i / 3 * 4 + i % 3));
    }
    return matrices;
}

void moveVertex(const Blend& blend, size_t vertex, Surface& surface) {
    const Eigen::Matrix3d linear = blend.leftCols<3>();
    surface.positions[vertex] = narrow(linear * wide(surface.positions[vertex]) + blend.col(3));
    if (!surface.normals.empty()) {
        Eigen::Matrix3d cofactors;
        for (int i = 0; i < 3; ++i) cofactors.col(i) = linear.col((i + 1) % 3).cross(linear.col((i + 2) % 3));
        surface.normals[vertex] = normalize(narrow(cofactors * wide(surface.normals[vertex])), {});
    }
    if (!surface.tangents.empty()) {
        const Vec3 along = narrow(linear * wide(surface.tangents[vertex].xyz()));
        surface.tangents[vertex] = {along.x, along.y, along.z, surface.tangents[vertex].w};
    }
}

}  // namespace

void applyMorphWeights(const Gltf& gltf, const Json& node, const Json& primitive, Surface& surface) {
    const Json& weights = node.has("weights") ? node["weights"] : entryOf(gltf, "meshes", node["mesh"])["weights"];
    for (size_t i = 0; i < std::min(weights.size(), primitive["targets"].size()); ++i) {
        const float weight = weights[i].real(0);
        if (weight == 0) continue;
        const Json& target = primitive["targets"][i];
        addTarget(gltf, target["POSITION"], weight, surface.positions);
        addTarget(gltf, target["NORMAL"], weight, surface.normals);
        addTarget(gltf, target["TANGENT"], weight, surface.tangents);
        addTarget(gltf, target["COLOR_0"], weight, surface.colors);
        if (!surface.uvs.empty()) addTarget(gltf, target["TEXCOORD_0"], weight, surface.uvs[0]);
    }
}

Skin::Skin(const Gltf& gltf, const Json& skin, std::span<const Affine3d> worldFromNode) {
    std::vector<Affine3d> worldFromBound = inverseBindMatrices(gltf, skin);
    for (size_t i = 0; i < worldFromBound.size(); ++i) {
        entryOf(gltf, "nodes", skin["joints"][i]);
        worldFromBound[i] = worldFromNode[skin["joints"][i].index()] * worldFromBound[i];
    }
    // A joint that is scaled to nothing, to hide a part, cannot stand for the whole.
    const auto first =
        std::ranges::find_if(worldFromBound, [](const Affine3d& m) { return std::isnormal(m.linear().determinant()); });
    if (first != worldFromBound.end()) worldFromMesh_ = *first;
    const Affine3d meshFromWorld = worldFromMesh_.inverse();
    for (const Affine3d& joint : worldFromBound) beyond_.emplace_back((meshFromWorld * joint).affine());
}

void Skin::pose(const Gltf& gltf, const Json& primitive, Surface& surface) const {
    std::vector<Blend> blends(surface.positions.size(), Blend::Zero());
    std::vector<double> totals(blends.size());
    const Json& attributes = primitive["attributes"];
    for (int set = 0; attributes.has(concat("JOINTS_", set)) && attributes.has(concat("WEIGHTS_", set)); ++set) {
        const std::vector<Vec4> joints = readVectors<Vec4>(gltf, attributes[concat("JOINTS_", set)]);
        const std::vector<Vec4> weights = readVectors<Vec4>(gltf, attributes[concat("WEIGHTS_", set)]);
        for (size_t vertex = 0; vertex < blends.size(); ++vertex) {
            const Vec4 j = joints[vertex], w = weights[vertex];
            for (const auto& [joint, weight] : {std::pair(j.x, w.x), {j.y, w.y}, {j.z, w.z}, {j.w, w.w}}) {
                if (!(weight > 0)) continue;
                if (!(joint >= 0 && joint < float(beyond_.size())))
                    throw Error("a vertex names a joint that its skin does not have");
                blends[vertex] += beyond_[size_t(joint)] * double(weight);
                totals[vertex] += weight;
            }
        }
    }
    // Quantised weights do not quite add up to 1.
    for (size_t vertex = 0; vertex < blends.size(); ++vertex) {
        if (totals[vertex] > 0) moveVertex(blends[vertex] / totals[vertex], vertex, surface);
    }
}

}  // namespace bake
