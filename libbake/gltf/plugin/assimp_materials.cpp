#include "bake/gltf/plugin/assimp_materials.h"

#include <assimp/scene.h>

#include <map>

#include "bake/gltf/gltf_parts.h"

namespace bake {
namespace {

class MaterialConverter {
public:
    MaterialConverter(const aiScene& scene, Gltf& gltf) : scene_(scene), gltf_(gltf) {}

    Material convert(const aiMaterial& source) {
        Material material{source.GetName().C_Str()};
        material.baseColorTexture = textureOf(source, {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE});
        material.emissiveTexture = textureOf(source, {aiTextureType_EMISSION_COLOR, aiTextureType_EMISSIVE});
        material.normalTexture = textureOf(source, {aiTextureType_NORMAL_CAMERA, aiTextureType_NORMALS});

        // In these formats a texture takes the place of its colour; in glTF the two multiply.
        aiColor3D diffuse(0.6f), emission(0.0f);
        source.Get(AI_MATKEY_COLOR_DIFFUSE, diffuse);
        source.Get(AI_MATKEY_COLOR_EMISSIVE, emission);
        if (material.baseColorTexture.image >= 0) diffuse = aiColor3D(1.0f);
        if (material.emissiveTexture.image >= 0 && emission.IsBlack()) emission = aiColor3D(1.0f);
        float opacity = 1, shininess = 0;
        source.Get(AI_MATKEY_OPACITY, opacity);
        source.Get(AI_MATKEY_SHININESS, shininess);
        // Exporters disagree on which way opacity runs, and nobody models a surface that is not there.
        if (!(opacity > 0)) opacity = 1;
        material.baseColor = {diffuse.r, diffuse.g, diffuse.b, opacity};
        material.emission = max(Vec3{}, {emission.r, emission.g, emission.b});
        material.alphaMode = opacity < 1 ? AlphaMode::Blend : AlphaMode::Opaque;
        if (source.GetTextureCount(aiTextureType_OPACITY) > 0 && opacity == 1) material.alphaMode = AlphaMode::Mask;

        // A Blinn-Phong exponent s matches alpha = sqrt(2 / (s + 2)).
        material.metallic = 0;
        material.roughness = std::pow(2 / (std::max(shininess, 0.0f) + 2), 0.25f);
        source.Get(AI_MATKEY_METALLIC_FACTOR, material.metallic);
        source.Get(AI_MATKEY_ROUGHNESS_FACTOR, material.roughness);
        int twoSided = 0;
        source.Get(AI_MATKEY_TWOSIDED, twoSided);
        material.doubleSided = twoSided != 0;
        return material;
    }

private:
    TextureUse textureOf(const aiMaterial& source, std::initializer_list<aiTextureType> types) {
        for (const aiTextureType type : types) {
            aiString path;
            unsigned set = 0;
            std::array<aiTextureMapMode, 3> wraps{};
            if (source.GetTexture(type, 0, &path, nullptr, &set, nullptr, nullptr, wraps.data()) != AI_SUCCESS ||
                path.length == 0)
                continue;
            const auto wrap = [](aiTextureMapMode mode) {
                return mode == aiTextureMapMode_Clamp    ? Wrap::Clamp
                       : mode == aiTextureMapMode_Mirror ? Wrap::Mirror
                                                         : Wrap::Repeat;
            };
            aiUVTransform transform;
            source.Get(AI_MATKEY_UVTRANSFORM(type, 0), transform);
            // Assimp's v runs up the image, and glTF's down.
            const aiVector2D scale = transform.mScaling;
            const aiVector2D shift = transform.mTranslation;
            return {imageOf(path.C_Str()),
                    set < AI_MAX_NUMBER_OF_TEXTURECOORDS ? int(set) : 0,
                    {scale.x, 0},
                    {0, scale.y},
                    {shift.x, 1 - scale.y - shift.y},
                    wrap(wraps[0]),
                    wrap(wraps[1])};
        }
        return {};
    }

    int imageOf(const std::string& path) {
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

    const aiScene& scene_;
    Gltf& gltf_;
    std::map<std::string, int> images_;
};

}  // namespace

void addAssimpMaterials(const aiScene& scene, Gltf& gltf) {
    MaterialConverter converter(scene, gltf);
    for (const aiMaterial* material : std::span(scene.mMaterials, scene.mNumMaterials))
        addMaterial(gltf, converter.convert(*material));
}

}  // namespace bake
