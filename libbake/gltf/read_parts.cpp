#include "bake/gltf/gltf_parts.h"

namespace bake {
namespace {

/// Far past any real light, and low enough that sums of lights times areas still fit a float.
constexpr float kBrightestLight = 1e20f;
/// Keeps an index of refraction or a specular colour finite.
constexpr float kLargestFactor = 1e6f;
/// Only keeps a wild texCoord within an int: no mesh has that many sets.
constexpr size_t kLastUvSet = 255;

Wrap wrapOf(const Json& mode) {
    const size_t code = mode.index(kRepeatCode);
    if (code == kClampCode) return Wrap::Clamp;
    return code == kMirrorCode ? Wrap::Mirror : Wrap::Repeat;
}

Vec2 vec2Of(const Json& value, Vec2 fallback) {
    return value.null() ? fallback : Vec2{value[0].real(0), value[1].real(0)};
}

/// Extras belong to whoever wrote them, so one of an unexpected type is not an error.
const Json& extraOf(const Json& owner, const char* key, Json::Kind kind) {
    static const Json absent;
    const Json& value = owner["extras"][key];
    return value.kind() == kind ? value : absent;
}

Vec3 checkedLight(Vec3 value, const std::string& name) {
    if (!isFinite(value) || maxComponent(value) > kBrightestLight)
        throw Error("the light of '", name, "' is not a finite number");
    return max(value, Vec3{});
}

void readSpecular(const Gltf& gltf, const Json& extensions, Material& material) {
    const Json& specular = extensions["KHR_materials_specular"];
    if (const Json& ior = extensions["KHR_materials_ior"]["ior"]; !ior.null()) {
        const float index = std::clamp(ior.real(0), 0.0f, kLargestFactor);
        material.dielectricF0 = Vec3::all(square((index - 1) / (index + 1)));
    }
    material.dielectricF0 *=
        min(max(specular["specularColorFactor"].vec3({1, 1, 1}), Vec3{}), Vec3::all(kLargestFactor));
    material.specular = saturate(specular["specularFactor"].real(1));
    material.specularTexture = readTextureUse(gltf, specular["specularTexture"]);
    material.specularColorTexture = readTextureUse(gltf, specular["specularColorTexture"]);
}

/// White light has `attenuationColor` left after `attenuationDistance`.
void readVolume(const Gltf& gltf, const Json& volume, Material& material) {
    const float distance = volume["attenuationDistance"].real(0);
    if (!(distance > 0)) return;
    constexpr float kDarkest = 1e-20f;
    const Vec3 left = volume["attenuationColor"].vec3({1, 1, 1});
    for (int channel = 0; channel < 3; ++channel)
        material.absorption[channel] = -std::log(std::clamp(left[channel], kDarkest, 1.0f)) / distance;
    material.thickness = std::max(volume["thicknessFactor"].real(0), 0.0f);
    material.thicknessTexture = readTextureUse(gltf, volume["thicknessTexture"]);
}

}  // namespace

TextureUse readTextureUse(const Gltf& gltf, const Json& info) {
    if (info.null()) return {};
    const Json& texture = entryOf(gltf, "textures", info["index"]);
    const Json* source = &texture["source"];
    for (const JsonMember& extension : texture["extensions"].members()) {
        if (source->null()) source = &extension.value["source"];
    }
    if (source->null()) return {};
    entryOf(gltf, "images", *source);
    const Json& transform = info["extensions"]["KHR_texture_transform"];
    const Vec2 scale = vec2Of(transform["scale"], {1, 1});
    const float angle = transform["rotation"].real(0);
    const float cosine = std::cos(angle);
    const float sine = std::sin(angle);
    TextureUse use{int(source->index()),
                   int(std::min<size_t>(transform["texCoord"].index(info["texCoord"].index(0)), kLastUvSet)),
                   Vec2{cosine, -sine} * scale.x, Vec2{sine, cosine} * scale.y, vec2Of(transform["offset"], {})};
    if (texture.has("sampler")) {
        const Json& sampler = entryOf(gltf, "samplers", texture["sampler"]);
        use.wrapU = wrapOf(sampler["wrapS"]);
        use.wrapV = wrapOf(sampler["wrapT"]);
        use.nearest = sampler["magFilter"].index(0) == kNearestCode;
    }
    return use;
}

Material readMaterial(const Gltf& gltf, const Json& material) {
    const Json& pbr = material["pbrMetallicRoughness"];
    const Json& extensions = material["extensions"];
    const Json& glossy = extensions["KHR_materials_pbrSpecularGlossiness"];
    const Json& sheen = extensions["KHR_materials_sheen"];
    const Json& transmission = extensions["KHR_materials_transmission"];
    const Json& color = glossy.null() ? pbr["baseColorFactor"] : glossy["diffuseFactor"];
    Material result{material["name"].text()};
    if (!color.null()) result.baseColor = {color[0].real(1), color[1].real(1), color[2].real(1), color[3].real(1)};
    result.baseColorTexture = readTextureUse(gltf, glossy.null() ? pbr["baseColorTexture"] : glossy["diffuseTexture"]);
    result.metallic = glossy.null() ? saturate(pbr["metallicFactor"].real(1)) : 0;
    result.roughness =
        saturate(glossy.null() ? pbr["roughnessFactor"].real(1) : 1 - glossy["glossinessFactor"].real(1));
    if (glossy.null()) result.metallicRoughnessTexture = readTextureUse(gltf, pbr["metallicRoughnessTexture"]);
    result.occlusionTexture = readTextureUse(gltf, material["occlusionTexture"]);
    result.occlusionStrength = saturate(material["occlusionTexture"]["strength"].real(1));
    readSpecular(gltf, extensions, result);
    readVolume(gltf, extensions["KHR_materials_volume"], result);
    result.normalTexture = readTextureUse(gltf, material["normalTexture"]);
    result.normalScale = material["normalTexture"]["scale"].real(1);
    const float strength = extensions["KHR_materials_emissive_strength"]["emissiveStrength"].real(1);
    result.emission = checkedLight(material["emissiveFactor"].vec3() * strength, result.name);
    result.emissiveTexture = readTextureUse(gltf, material["emissiveTexture"]);
    result.sheenColor = sheen["sheenColorFactor"].vec3();
    result.sheenRoughness = saturate(sheen["sheenRoughnessFactor"].real(0));
    result.sheenColorTexture = readTextureUse(gltf, sheen["sheenColorTexture"]);
    result.sheenRoughnessTexture = readTextureUse(gltf, sheen["sheenRoughnessTexture"]);
    result.transmission = saturate(transmission["transmissionFactor"].real(0));
    result.transmissionTexture = readTextureUse(gltf, transmission["transmissionTexture"]);
    const std::string alphaMode = material["alphaMode"].text();
    if (alphaMode == "MASK") result.alphaMode = AlphaMode::Mask;
    if (alphaMode == "BLEND") result.alphaMode = AlphaMode::Blend;
    result.alphaCutoff = material["alphaCutoff"].real(0.5f);
    result.doubleSided = material["doubleSided"].flag();
    result.unlit = extensions.has("KHR_materials_unlit");
    result.layer = readLayer(material);
    result.oneSidedCopy = extraOf(material, kOneSidedKey, Json::Kind::Boolean).flag();
    return result;
}

Light readLight(const Json& light) {
    const std::string type = light["type"].text();
    if (type != "point" && type != "spot" && type != "directional")
        throw Error("a light has the unknown type '", type, "'");
    Light result{light["name"].text()};
    result.type = type == "point" ? LightType::Point : type == "spot" ? LightType::Spot : LightType::Directional;
    result.intensity = checkedLight(light["color"].vec3({1, 1, 1}) * light["intensity"].real(1), result.name);
    if (light["range"].real(0) > 0) result.range = light["range"].real(0);
    result.innerConeAngle = kPi * saturate(light["spot"]["innerConeAngle"].real(0) / kPi);
    result.outerConeAngle = kPi * saturate(light["spot"]["outerConeAngle"].real(kPi / 4) / kPi);
    return result;
}

std::string readLayer(const Json& owner) { return extraOf(owner, "bake_layer", Json::Kind::String).text(); }

}  // namespace bake
