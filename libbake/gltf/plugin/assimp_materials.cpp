#include "bake/gltf/plugin/assimp_materials.h"

#include <assimp/scene.h>

#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/imported_maps.h"

namespace bake {
namespace {

Wrap wrapOf(aiTextureMapMode mode) {
    if (mode == aiTextureMapMode_Clamp) return Wrap::Clamp;
    return mode == aiTextureMapMode_Mirror ? Wrap::Mirror : Wrap::Repeat;
}

void readFinish(const aiMaterial& source, const ModelFacts& facts, Material& material) {
    // A Blinn-Phong exponent s matches alpha = sqrt(2 / (s + 2)).
    float shininess = 0;
    source.Get(AI_MATKEY_SHININESS, shininess);
    material.roughness = std::pow(2 / (std::max(shininess, 0.0f) + 2), 0.25f);
    source.Get(AI_MATKEY_ROUGHNESS_FACTOR, material.roughness);
    material.metallic = 0;
    if (facts.byBlender) source.Get(AI_MATKEY_REFLECTIVITY, material.metallic);
    source.Get(AI_MATKEY_METALLIC_FACTOR, material.metallic);
}

}  // namespace

MaterialConverter::MaterialConverter(const aiScene& scene, const ModelFacts& facts, Gltf& gltf)
    : scene_(scene), facts_(facts), gltf_(gltf), sources_(scene.mMaterials, scene.mMaterials + scene.mNumMaterials) {}

unsigned MaterialConverter::sourceNamed(const std::string& name) {
    for (unsigned index = 0; index < sources_.size(); ++index) {
        if (name == sources_[index]->GetName().C_Str()) return index;
    }
    const MaterialFacts& facts = facts_.materials.at(name);
    aiMaterial& material = made_.emplace_back();
    const aiString label(name);
    // As Assimp has it for FBX.
    const float roughness = 1 - std::sqrt(std::max(facts.shininess, 0.0f)) / 10;
    material.AddProperty(&label, AI_MATKEY_NAME);
    material.AddProperty(&facts.diffuse, 1, AI_MATKEY_COLOR_DIFFUSE);
    material.AddProperty(&facts.emission, 1, AI_MATKEY_COLOR_EMISSIVE);
    material.AddProperty(&facts.opacity, 1, AI_MATKEY_OPACITY);
    material.AddProperty(&facts.reflectivity, 1, AI_MATKEY_REFLECTIVITY);
    material.AddProperty(&roughness, 1, AI_MATKEY_ROUGHNESS_FACTOR);
    constexpr std::pair<const char*, aiTextureType> kSlots[] = {
        {"DiffuseColor", aiTextureType_DIFFUSE},       {"EmissiveColor", aiTextureType_EMISSIVE},
        {"NormalMap", aiTextureType_NORMALS},          {"TransparentColor", aiTextureType_OPACITY},
        {"TransparencyFactor", aiTextureType_OPACITY}, {"ReflectionFactor", aiTextureType_METALNESS},
        {"ShininessExponent", aiTextureType_SHININESS}};
    for (const auto& [property, type] : kSlots) {
        if (!facts.textures.contains(property)) continue;
        const aiString file(facts.textures.at(property));
        material.AddProperty(&file, AI_MATKEY_TEXTURE(type, 0));
    }
    sources_.push_back(&material);
    return unsigned(sources_.size() - 1);
}

size_t MaterialConverter::add(unsigned index) {
    if (added_.contains(index)) return added_[index];
    const aiMaterial& source = *sources_[index];
    Material material{source.GetName().C_Str()};
    const Map color = mapOf(index, {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE});
    const Map glow = mapOf(index, {aiTextureType_EMISSION_COLOR, aiTextureType_EMISSIVE});
    const Map cover = mapOf(index, {aiTextureType_OPACITY});
    const Map metal = mapOf(index, {aiTextureType_METALNESS});
    // Blender puts its roughness where others have shininess.
    const Map rough = mapOf(index, {facts_.byBlender ? aiTextureType_SHININESS : aiTextureType_DIFFUSE_ROUGHNESS,
                                    aiTextureType_DIFFUSE_ROUGHNESS});
    material.baseColorTexture = color.use;
    material.emissiveTexture = glow.use;
    material.normalTexture = mapOf(index, {aiTextureType_NORMAL_CAMERA, aiTextureType_NORMALS}).use;

    // In these formats a texture takes the place of its value; in glTF the two multiply.
    aiColor3D diffuse(0.6f);
    source.Get(AI_MATKEY_COLOR_DIFFUSE, diffuse);
    if (aiColor3D base; source.Get(AI_MATKEY_BASE_COLOR, base) == AI_SUCCESS) diffuse = base;
    if (color) diffuse = aiColor3D(color.gain);
    float opacity = 1;
    source.Get(AI_MATKEY_OPACITY, opacity);
    // Other exporters disagree on which way opacity runs, and nobody models a surface that is not there.
    if (!(opacity > 0) && !facts_.byBlender) opacity = 1;
    if (cover && facts_.byBlender) opacity = 1;
    material.baseColor = {diffuse.r, diffuse.g, diffuse.b, opacity * cover.gain};
    material.alphaMode = material.baseColor.w < 1 ? AlphaMode::Blend : AlphaMode::Opaque;
    material.emission = emissionOf(index, glow);
    readFinish(source, facts_, material);
    if (metal) material.metallic = metal.gain;
    if (rough) material.roughness = rough.gain;
    int twoSided = 0;
    source.Get(AI_MATKEY_TWOSIDED, twoSided);
    material.doubleSided = twoSided != 0;

    const size_t result = addMaterial(gltf_, material);
    for (const auto& [key, map] : {std::pair(kOpacityMap, cover), {kMetalMap, metal}, {kRoughnessMap, rough}}) {
        if (!map) continue;
        const Json info = textureInfo(gltf_, map.use);
        gltf_.json.at("materials").at(result).at(key) = info;
    }
    const auto facts = facts_.materials.find(material.name);
    if (facts != facts_.materials.end() && !facts->second.extras.null())
        gltf_.json.at("materials").at(result).at("extras") = facts->second.extras;
    return added_[index] = result;
}

Vec3 MaterialConverter::emissionOf(unsigned source, const Map& map) const {
    aiColor3D stated(0.0f);
    sources_[source]->Get(AI_MATKEY_COLOR_EMISSIVE, stated);
    const Vec3 emission = max(Vec3{}, {stated.r, stated.g, stated.b});
    if (!map) return emission;
    // FBX has a factor beside the colour, which Assimp has multiplied into it.
    const auto facts = facts_.materials.find(sources_[source]->GetName().C_Str());
    const std::optional<float> factor = facts != facts_.materials.end() ? facts->second.emissionFactor : std::nullopt;
    if (factor && facts_.byBlender) return Vec3::all(std::max(*factor, 0.0f));
    if (emission != Vec3{}) return emission * map.gain;
    return Vec3::all(factor > 0 ? *factor : map.gain);
}

MaterialConverter::Map MaterialConverter::mapOf(unsigned source, std::initializer_list<int> types) {
    const aiMaterial& material = *sources_[source];
    for (const int type : types) {
        aiString name;
        unsigned set = 0;
        std::array<aiTextureMapMode, 3> wraps{};
        const aiReturn found =
            material.GetTexture(aiTextureType(type), 0, &name, nullptr, &set, nullptr, nullptr, wraps.data());
        if (found != AI_SUCCESS || name.length == 0) continue;
        aiUVTransform transform;
        material.Get(AI_MATKEY_UVTRANSFORM(type, 0), transform);
        MapFacts stated{name.C_Str(),
                        {transform.mScaling.x, transform.mScaling.y},
                        {transform.mTranslation.x, transform.mTranslation.y}};
        if (facts_.maps.contains(stated.path)) stated = facts_.maps.at(stated.path);
        if (stated.path.empty()) continue;
        if (stated.clamp) wraps.fill(aiTextureMapMode_Clamp);
        // Assimp's v runs up the image, and glTF's down.
        return {{imageOf(stated.path),
                 set < AI_MAX_NUMBER_OF_TEXTURECOORDS ? int(set) : 0,
                 {stated.scale.x, 0},
                 {0, stated.scale.y},
                 {stated.offset.x, 1 - stated.scale.y - stated.offset.y},
                 wrapOf(wraps[0]),
                 wrapOf(wraps[1])},
                stated.gain};
    }
    return {};
}

int MaterialConverter::imageOf(const std::string& path) {
    const auto [entry, added] = images_.try_emplace(path, int(images_.size()));
    if (!added) return entry->second;
    const aiTexture* embedded = scene_.GetEmbeddedTexture(path.c_str());
    if (embedded == nullptr) {
        gltf_.json.at("images").push(Json::object({{"uri", path}}));
    } else if (embedded->mHeight == 0) {
        const size_t view = addView(gltf_, {reinterpret_cast<const uint8_t*>(embedded->pcData), embedded->mWidth});
        gltf_.json.at("images").push(Json::object({{"name", path}, {"bufferView", view}}));
    } else {
        Rgba8Image image(int(embedded->mWidth), int(embedded->mHeight));
        std::transform(embedded->pcData, embedded->pcData + image.pixels.size(), image.pixels.begin(),
                       [](aiTexel texel) {
                           return Rgba8{texel.r, texel.g, texel.b, texel.a};
                       });
        addImage(gltf_, image);
    }
    return entry->second;
}

}  // namespace bake
