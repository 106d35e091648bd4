#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <assimp/version.h>

#include <assimp/Importer.hpp>
#include <map>

#include "bake/format/limits.h"
#include "bake/gltf/document.h"
#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/plugin/assimp_materials.h"
#include "bake/gltf/plugin/entry.h"
#include "bake/gltf/plugin/model_text.h"
#include "bake/gltf/uri.h"

namespace bake {
namespace {

/// glTF wants 0 <= inner < outer <= pi / 2 of a spot's half angles.
constexpr float kNarrowestSpot = 0.01f, kWidestSpot = 1.5707f, kLargestInnerShare = 0.999f;
/// Where a file has no normals, faces that meet at more than this keep a hard edge.
constexpr float kSmoothingDegrees = 40;
/// A matrix that translation, rotation and scale give back to this share of its scale has no shear.
constexpr float kShearTolerance = 1e-4f;
/// glTF's primitive modes.
constexpr int kPoints = 0, kLines = 1;

/// Notes each file that Assimp reads, finds it as forgivingly as a texture, and cleans its text.
class Files : public Assimp::IOSystem {
public:
    Files(const Path& scene, Journal& journal) : scene_(scene), journal_(journal) {}

    bool Exists(const char* name) const override { return find(name).has_value(); }
    char getOsSeparator() const override { return '/'; }
    void Close(Assimp::IOStream* stream) override { delete stream; }
    Assimp::IOStream* Open(const char* name, const char*) override {
        const std::optional<Path> path = find(name);
        if (!path) {
            if (lowerExtension(name) == ".mtl" && missing_.empty()) missing_ = Path(name).filename();
            return nullptr;
        }
        const auto [entry, added] = contents_.try_emplace(*path);
        if (added) {
            entry->second = cleanedModelFile(readFile(*path), *path);
            journal_.noteInput(*path);
        }
        return new Assimp::MemoryIOStream(entry->second.data(), entry->second.size());
    }

    void warnOfMissingMaterials() const {
        if (!missing_.empty() && contents_.size() == 1)
            journal_.warn(concat(scene_, ": its materials are left out: '", missing_, "' is missing"));
    }

private:
    std::optional<Path> find(const std::string& name) const {
        if (name == scene_.string()) return scene_;
        const std::optional<Path> direct = findReferencedFile({}, name);
        return direct && direct->has_parent_path() ? direct : findReferencedFile(scene_.parent_path(), name);
    }

    Path scene_, missing_;
    Journal& journal_;
    std::map<Path, Bytes> contents_;
};

Vec3 vec3Of(const aiVector3D& v) { return {v.x, v.y, v.z}; }

Surface surfaceOf(const aiMesh& mesh, const Material& material) {
    Surface surface{.material = mesh.mMaterialIndex};
    // glTF requires the sets that a material's textures use.
    int sets = int(mesh.GetNumUVChannels());
    for (const TextureUse& use : {material.baseColorTexture, material.emissiveTexture, material.normalTexture}) {
        if (use.image >= 0) sets = std::max(sets, use.uvSet + 1);
    }
    surface.uvs.resize(size_t(sets));
    for (unsigned i = 0; i < mesh.mNumVertices; ++i) {
        surface.positions.push_back(vec3Of(mesh.mVertices[i]));
        if (!isFinite(surface.positions.back())) throw Error("a vertex is NaN or infinite");
        if (mesh.HasNormals()) surface.normals.push_back(normalize(vec3Of(mesh.mNormals[i]), {0, 1, 0}));
        if (mesh.HasVertexColors(0)) {
            const aiColor4D color = mesh.mColors[0][i];
            surface.colors.push_back({saturate(color.r), saturate(color.g), saturate(color.b), saturate(color.a)});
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

/// Null for an empty mesh. Points and lines are kept.
Json primitiveFor(Gltf& gltf, const aiMesh& mesh) {
    if (mesh.mNumVertices == 0 || mesh.mNumFaces == 0) return {};
    Surface surface = surfaceOf(mesh, readMaterial(gltf, gltf.json["materials"][mesh.mMaterialIndex]));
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
    light.intensity = max(Vec3{}, {source.mColorDiffuse.r, source.mColorDiffuse.g, source.mColorDiffuse.b});
    // Assimp states whole angles, and glTF half ones.
    light.outerConeAngle =
        std::clamp(std::max(source.mAngleOuterCone, source.mAngleInnerCone) / 2, kNarrowestSpot, kWidestSpot);
    light.innerConeAngle = std::clamp(std::min(source.mAngleOuterCone, source.mAngleInnerCone) / 2, 0.0f,
                                      light.outerConeAngle * kLargestInnerShare);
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
    Converter(const aiScene& scene, Gltf& gltf, Journal& journal) : scene_(scene), gltf_(gltf), journal_(journal) {
        for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes))
            primitives_.push_back(primitiveFor(gltf, *mesh));
    }

    size_t addNode(const aiNode& source, const aiMatrix4x4& transform, int depth) {
        if (depth > kMaxNesting) throw Error("its nodes are nested past the limit of ", kMaxNesting, " levels");
        Json node = Json::object({{"name", source.mName.C_Str()}});
        setTransform(node, transform);
        std::vector<unsigned> parts(source.mMeshes, source.mMeshes + source.mNumMeshes);
        std::erase_if(parts, [&](unsigned part) { return primitives_[part].null(); });
        if (!parts.empty()) node.at("mesh") = meshOf(parts);
        for (const aiLight* light : std::span(scene_.mLights, scene_.mNumLights)) {
            if (light->mName != source.mName) continue;
            if (const std::optional<Light> punctual = lightOf(*light)) {
                const Json holder = lightNode(gltf_, *punctual);
                node.at("children").push(gltf_.json.at("nodes").push(holder));
            } else {
                journal_.warn(concat(gltf_.source, ": light '", light->mName.C_Str(),
                                     "' is left out; use a point, spot or directional light, or an emissive mesh"));
            }
        }
        for (const aiNode* child : std::span(source.mChildren, source.mNumChildren)) {
            node.at("children").push(addNode(*child, child->mTransformation, depth + 1));
        }
        return gltf_.json.at("nodes").push(std::move(node));
    }

private:
    size_t meshOf(const std::vector<unsigned>& parts) {
        const auto [entry, added] = meshes_.try_emplace(parts, meshes_.size());
        if (added) {
            Json mesh = Json::object({{"name", scene_.mMeshes[parts[0]]->mName.C_Str()}});
            for (const unsigned part : parts) mesh.at("primitives").push(primitives_[part]);
            gltf_.json.at("meshes").push(std::move(mesh));
        }
        return entry->second;
    }

    const aiScene& scene_;
    Gltf& gltf_;
    Journal& journal_;
    std::vector<Json> primitives_;
    std::map<std::vector<unsigned>, size_t> meshes_;
};

}  // namespace

void bakeConvertModel(const Path& path, Journal& journal, Bytes& glb) {
    Assimp::Importer importer;
    auto* files = new Files(path, journal);
    importer.SetIOHandler(files);
    const std::unique_ptr<Assimp::IOStream> checked(files->Open(path.c_str(), "rb"));
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, false);
    importer.SetPropertyFloat(AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, kSmoothingDegrees);
    const aiScene* scene = importer.ReadFile(
        path.string(), aiProcess_ValidateDataStructure | aiProcess_GlobalScale | aiProcess_Triangulate |
                           aiProcess_SortByPType | aiProcess_GenSmoothNormals | aiProcess_JoinIdenticalVertices);
    if (scene == nullptr || scene->mRootNode == nullptr) {
        const std::string cause = importer.GetErrorString();
        if (cause.find("contains no faces") != std::string::npos ||
            cause.find("mNumMeshes is 0") != std::string::npos) {
            throw Error("has no triangles to bake; export the scene with its meshes");
        }
        if (lowerExtension(path) == ".blend") throw Error("Blender's own files are not read; export it as glTF");
        throw Error("it is cut off, damaged or not a known kind of model (", cause, "); export it again, or as glTF");
    }
    files->warnOfMissingMaterials();
    const bool deformed = std::ranges::any_of(std::span(scene->mMeshes, scene->mNumMeshes), [](const aiMesh* mesh) {
        return mesh->HasBones() || mesh->mNumAnimMeshes > 0;
    });
    if (deformed || scene->HasAnimations()) {
        journal.warn(concat(
            path, ": its skins, morph targets and animations are not converted; export it as glTF to keep them"));
    }
    Gltf gltf{
        Json::object({{"asset", Json::object({{"version", "2.0"}, {"generator", "bake"}})}, {"scene", 0}}), {}, path};
    addAssimpMaterials(*scene, gltf);
    const size_t root = Converter(*scene, gltf, journal)
                            .addNode(*scene->mRootNode, uprightFromFile(*scene) * scene->mRootNode->mTransformation, 1);
    gltf.json.at("scenes").push(Json::object({{"nodes", Json::array({root})}}));
    glb = encodeGlb(Document(std::move(gltf)));
}

}  // namespace bake
