#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <assimp/version.h>

#include <assimp/Importer.hpp>
#include <map>
#include <utility>

#include "bake/format/limits.h"
#include "bake/gltf/document.h"
#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/imported_maps.h"
#include "bake/gltf/plugin/assimp_materials.h"
#include "bake/gltf/plugin/collada_facts.h"
#include "bake/gltf/plugin/entry.h"
#include "bake/gltf/plugin/model_files.h"
#include "bake/image/srgb.h"

namespace bake {
namespace {

/// glTF wants 0 <= inner < outer <= pi / 2 of a spot's half angles.
constexpr float kNarrowestSpot = 0.01f, kWidestSpot = 1.5707f, kLargestInnerShare = 0.999f;
/// Where a file has no normals, faces that meet at more than this keep a hard edge.
constexpr float kSmoothingDegrees = 40;
/// A matrix that translation, rotation and scale give back to this share of its scale has no shear.
constexpr float kShearTolerance = 1e-4f;
/// Blender's glTF exporter takes a watt for 683 lumens, which a lamp spreads over the sphere.
constexpr float kBlenderLumensInAWatt = 683;
/// glTF's primitive modes.
constexpr int kPoints = 0, kLines = 1;

Vec3 vec3Of(const aiVector3D& v) { return {v.x, v.y, v.z}; }

/// glTF requires the sets that a material's textures use.
size_t uvSetsOf(const Json& material) {
    size_t sets = 0;
    for (const Json* info :
         {&material["pbrMetallicRoughness"]["baseColorTexture"], &material["emissiveTexture"],
          &material["normalTexture"], &material[kOpacityMap], &material[kMetalMap], &material[kRoughnessMap]}) {
        if (!info->null()) sets = std::max(sets, (*info)["texCoord"].index(0) + 1);
    }
    return sets;
}

Surface surfaceOf(const aiMesh& mesh, size_t uvSets, bool srgbColors) {
    Surface surface;
    surface.uvs.resize(std::max<size_t>(mesh.GetNumUVChannels(), uvSets));
    const auto linear = [&](float value) { return srgbColors ? linearFromSrgb(saturate(value)) : saturate(value); };
    for (unsigned i = 0; i < mesh.mNumVertices; ++i) {
        surface.positions.push_back(vec3Of(mesh.mVertices[i]));
        if (!isFinite(surface.positions.back())) throw Error("a vertex is NaN or infinite");
        if (mesh.HasNormals()) surface.normals.push_back(normalize(vec3Of(mesh.mNormals[i]), {0, 1, 0}));
        if (mesh.HasVertexColors(0)) {
            const aiColor4D color = mesh.mColors[0][i];
            surface.colors.push_back({linear(color.r), linear(color.g), linear(color.b), saturate(color.a)});
        }
        for (unsigned set = 0; set < surface.uvs.size(); ++set) {
            const Vec3 uv = mesh.HasTextureCoords(set) ? vec3Of(mesh.mTextureCoords[set][i]) : Vec3{};
            surface.uvs[set].push_back(isFinite(uv) ? Vec2{uv.x, 1 - uv.y} : Vec2{});
        }
    }
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
        if (face.mNumIndices == 3) surface.triangles.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
    }
    return surface;
}

/// Points and lines are kept.
Json primitiveFor(Gltf& gltf, const aiMesh& mesh, size_t material, const ModelFacts& facts) {
    Surface surface = surfaceOf(mesh, uvSetsOf(gltf.json["materials"][material]), facts.byBlender);
    surface.material = uint32_t(material);
    if (!surface.triangles.empty()) return primitiveOf(gltf, surface);
    Elements indices{Component::U32};
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces))
        appendBytes(indices.bytes, asBytes(std::span(face.mIndices, face.mNumIndices)));
    Json primitive = primitiveOf(gltf, surface);
    primitive.at("indices") = addAccessor(gltf, indices, ViewUse::Indices);
    primitive.at("mode") = mesh.mFaces[0].mNumIndices == 2 ? kLines : kPoints;
    return primitive;
}

void setTransform(Json& node, const aiMatrix4x4& matrix) {
    if (matrix == aiMatrix4x4()) return;
    aiVector3D scale, shift;
    aiQuaternion turn;
    matrix.Decompose(scale, turn, shift);
    turn.Normalize();
    if (aiMatrix4x4(scale, turn, shift).Equal(matrix, kShearTolerance * scale.Length())) {
        node.at("translation") = vec3Of(shift);
        node.at("scale") = vec3Of(scale);
        node.at("rotation") = Json::array({turn.x, turn.y, turn.z, turn.w});
        return;
    }
    for (unsigned i = 0; i < 16; ++i) node.at("matrix").push(matrix[i % 4][i / 4]);
}

std::optional<Light> lightOf(const aiLight& source) {
    if (source.mType != aiLightSource_POINT && source.mType != aiLightSource_SPOT &&
        source.mType != aiLightSource_DIRECTIONAL)
        return {};
    Light light{source.mName.C_Str()};
    light.type = source.mType == aiLightSource_POINT  ? LightType::Point
                 : source.mType == aiLightSource_SPOT ? LightType::Spot
                                                      : LightType::Directional;
    light.position = vec3Of(source.mPosition);
    light.direction = normalize(vec3Of(source.mDirection), {0, 0, -1});
    light.intensity = {source.mColorDiffuse.r, source.mColorDiffuse.g, source.mColorDiffuse.b};
    // Assimp states whole angles, and glTF half ones.
    light.innerConeAngle = source.mAngleInnerCone / 2;
    light.outerConeAngle = source.mAngleOuterCone / 2;
    return light;
}

Light inGltfUnits(Light light, const ModelFacts& facts) {
    if (facts.byBlender)
        light.intensity *= kBlenderLumensInAWatt / (light.type == LightType::Directional ? 1 : 4 * kPi);
    if (!isFinite(light.intensity + light.position) || !std::isfinite(light.innerConeAngle + light.outerConeAngle))
        throw Error("light '", light.name, "' has a value that is NaN or infinite");
    light.intensity = max(Vec3{}, light.intensity);
    const auto [inner, outer] = std::minmax({light.innerConeAngle, light.outerConeAngle});
    light.outerConeAngle = std::clamp(outer, kNarrowestSpot, kWidestSpot);
    light.innerConeAngle = std::clamp(inner, 0.0f, light.outerConeAngle * kLargestInnerShare);
    return light;
}

/// FBX states its axes, and Assimp applies them only from version 5.4.
aiMatrix4x4 uprightFromFile(const aiScene& scene) {
    if (scene.mMetaData == nullptr || aiGetVersionMajor() * 100 + aiGetVersionMinor() >= 504) return {};
    aiMatrix4x4 matrix(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1);
    unsigned row = 0;
    for (const std::string name : {"CoordAxis", "UpAxis", "FrontAxis"}) {
        int axis = -1, sign = 1;
        scene.mMetaData->Get(name, axis);
        scene.mMetaData->Get(name + "Sign", sign);
        if (axis < 0 || axis > 2) return {};
        matrix[row][axis] = sign < 0 ? -1 : 1;
        ++row;
    }
    return matrix.Determinant() != 0 ? matrix : aiMatrix4x4();
}

class Converter {
public:
    Converter(const aiScene& scene, ModelFacts& facts, Gltf& gltf)
        : scene_(scene), facts_(facts), gltf_(gltf), materials_(scene, facts, gltf) {}

    size_t addRoot() {
        const aiNode& source = *scene_.mRootNode;
        const size_t root = addNode(source, 1);
        Json children = gltf_.json["nodes"][root]["children"];
        for (const LightFacts& light : facts_.rootLights) children.push(addLight(light));
        // A 3DS mesh that the keyframer does not name stands where its vertices are.
        if (facts_.format == ModelFormat::ThreeDs) {
            for (unsigned part = 0; part < scene_.mNumMeshes; ++part) {
                if (firstSlots_.contains(part) || !hasFaces(part)) continue;
                const size_t mesh = meshOf({{part, scene_.mMeshes[part]->mMaterialIndex}});
                children.push(gltf_.json.at("nodes").push(
                    Json::object({{"name", scene_.mMeshes[part]->mName.C_Str()}, {"mesh", mesh}})));
            }
        }
        if (!children.null()) gltf_.json.at("nodes").at(root).at("children") = children;
        return root;
    }

private:
    /// One of Assimp's meshes, and one of its materials.
    using Part = std::pair<unsigned, unsigned>;

    bool hasFaces(unsigned part) const {
        return scene_.mMeshes[part]->mNumVertices > 0 && scene_.mMeshes[part]->mNumFaces > 0;
    }

    NodeFacts factsOf(const aiNode& source) {
        NodeFacts node{source.mName.C_Str()};
        if (facts_.format == ModelFormat::Fbx) {
            if (visited_ >= facts_.nodesInOrder.size() || facts_.nodesInOrder[visited_].children != source.mNumChildren)
                throw Error("a child of node '", node.name, "' is damaged; export it again, or as glTF");
            if (visited_ > 0) node = facts_.nodesInOrder[visited_];
            ++visited_;
        } else if (facts_.nodesById.contains(node.name) && &source != scene_.mRootNode) {
            node = facts_.nodesById.at(node.name);
        }
        for (const aiLight* light : std::span(scene_.mLights, facts_.hasLights ? 0 : scene_.mNumLights)) {
            if (light->mName != source.mName) continue;
            if (const std::optional<Light> punctual = lightOf(*light)) {
                node.lights.push_back({*punctual});
            } else {
                facts_.leaveOutLight(node.name);
            }
        }
        return node;
    }

    size_t addNode(const aiNode& source, int depth) {
        if (depth > kMaxNesting) throw Error("its nodes are nested past the limit of ", kMaxNesting, " levels");
        const NodeFacts facts = factsOf(source);
        Json node = Json::object({{"name", facts.name}});
        const aiMatrix4x4 transform = facts.transform.value_or(source.mTransformation);
        setTransform(node, &source == scene_.mRootNode ? uprightFromFile(scene_) * transform : transform);
        if (!facts.extras.null()) node.at("extras") = facts.extras;
        if (facts.hidden) {
            declareExtension(gltf_, "KHR_node_visibility");
            node.at("extensions").at("KHR_node_visibility").at("visible") = false;
        }
        std::vector<Part> parts;
        for (const unsigned part : std::span(source.mMeshes, source.mNumMeshes)) {
            if (hasFaces(part)) parts.emplace_back(part, materialOf(part, facts.materials));
        }
        if (!parts.empty()) node.at("mesh") = meshOf(parts);
        for (const LightFacts& light : facts.lights) node.at("children").push(addLight(light));
        for (const aiNode* child : std::span(source.mChildren, source.mNumChildren))
            node.at("children").push(addNode(*child, depth + 1));
        const size_t index = gltf_.json.at("nodes").push(std::move(node));

        // A DAE node answers to its id too, through a parent of that name.
        const std::string id = source.mName.C_Str();
        if (facts_.format != ModelFormat::Collada || id == facts.name || id.starts_with(kMadeUpId)) return index;
        return gltf_.json.at("nodes").push(Json::object({{"name", id}, {"children", Json::array({index})}}));
    }

    size_t addLight(const LightFacts& light) {
        const Json holder = lightNode(gltf_, inGltfUnits(light.light, facts_));
        if (!light.extras.null())
            gltf_.json.at("extensions").at("KHR_lights_punctual").at("lights").editItems().back().at("extras") =
                light.extras;
        return gltf_.json.at("nodes").push(holder);
    }

    /// Assimp gives a shared FBX mesh the materials of the first node that has it. Each node has slots of its own.
    unsigned materialOf(unsigned part, const std::vector<std::string>& slots) {
        const unsigned given = scene_.mMeshes[part]->mMaterialIndex;
        const std::vector<std::string>& first = firstSlots_.try_emplace(part, slots).first->second;
        const auto slot = size_t(std::ranges::find(first, scene_.mMaterials[given]->GetName().C_Str()) - first.begin());
        if (slot < first.size() && slot < slots.size() && slots[slot] == first[slot]) return given;
        // A mesh that assigns no materials to its faces has the first.
        if (slot == first.size() && !slots.empty()) return materials_.sourceNamed(slots[0]);
        return slot < slots.size() ? materials_.sourceNamed(slots[slot]) : given;
    }

    size_t meshOf(const std::vector<Part>& parts) {
        const auto [entry, added] = meshes_.try_emplace(parts, meshes_.size());
        if (!added) return entry->second;
        Json mesh = Json::object({{"name", scene_.mMeshes[parts[0].first]->mName.C_Str()}});
        for (const Part& part : parts) {
            Json& primitive = primitives_[part];
            if (primitive.null())
                primitive = primitiveFor(gltf_, *scene_.mMeshes[part.first], materials_.add(part.second), facts_);
            mesh.at("primitives").push(primitive);
        }
        gltf_.json.at("meshes").push(std::move(mesh));
        return entry->second;
    }

    const aiScene& scene_;
    ModelFacts& facts_;
    Gltf& gltf_;
    MaterialConverter materials_;
    size_t visited_ = 0;
    std::map<unsigned, std::vector<std::string>> firstSlots_;
    std::map<Part, Json> primitives_;
    std::map<std::vector<Part>, size_t> meshes_;
};

/// Assimp's check refuses two lights or cameras of one name, so it does not get to see them.
const aiScene* readChecked(Assimp::Importer& importer, const Path& path) {
    auto* scene = const_cast<aiScene*>(importer.ReadFile(path.string(), 0));
    if (scene == nullptr) return nullptr;
    aiLight** const lights = std::exchange(scene->mLights, nullptr);
    const unsigned lightCount = std::exchange(scene->mNumLights, 0);
    for (const aiCamera* camera : std::span(scene->mCameras, scene->mNumCameras)) delete camera;
    delete[] std::exchange(scene->mCameras, nullptr);
    scene->mNumCameras = 0;
    constexpr unsigned kSteps = aiProcess_ValidateDataStructure | aiProcess_GlobalScale | aiProcess_Triangulate |
                                aiProcess_SortByPType | aiProcess_GenSmoothNormals | aiProcess_JoinIdenticalVertices;
    if (importer.ApplyPostProcessing(kSteps) == nullptr) return nullptr;
    scene->mLights = lights;
    scene->mNumLights = lightCount;
    return scene;
}

}  // namespace

void bakeConvertModel(const Path& path, const Path& root, Journal& journal, Bytes& glb) {
    ModelFacts facts;
    Assimp::Importer importer;
    auto* files = new ModelFiles(path, root, facts, journal);
    importer.SetIOHandler(files);
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, false);
    importer.SetPropertyFloat(AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, kSmoothingDegrees);
    const aiScene* scene = readChecked(importer, path);
    files->finish();
    if (scene == nullptr || scene->mRootNode == nullptr) {
        const std::string cause = importer.GetErrorString();
        if (cause.find("contains no faces") != std::string::npos ||
            cause.find("mNumMeshes is 0") != std::string::npos) {
            throw Error("has no triangles to bake; export the scene with its meshes");
        }
        if (lowerExtension(path) == ".blend") throw Error("Blender's own files are not read; export it as glTF");
        throw Error("it is cut off, damaged or not a known kind of model (", cause, "); export it again, or as glTF");
    }
    const bool deformed = std::ranges::any_of(std::span(scene->mMeshes, scene->mNumMeshes), [](const aiMesh* mesh) {
        return mesh->HasBones() || mesh->mNumAnimMeshes > 0;
    });
    if (deformed || scene->HasAnimations()) {
        journal.warn(concat(
            path, ": its skins, morph targets and animations are not converted; export it as glTF to keep them"));
    }
    Gltf gltf{
        Json::object({{"asset", Json::object({{"version", "2.0"}, {"generator", "bake"}})}, {"scene", 0}}), {}, path};
    const size_t top = Converter(*scene, facts, gltf).addRoot();
    gltf.json.at("scenes").push(Json::object({{"nodes", Json::array({top})}}));
    for (const std::string& warning : facts.warnings) journal.warn(concat(path, ": ", warning));
    glb = encodeGlb(Document(std::move(gltf)));
}

}  // namespace bake
