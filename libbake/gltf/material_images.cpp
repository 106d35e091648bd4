#include "bake/gltf/material_images.h"

#include <map>

#include "bake/core/parallel.h"
#include "bake/format/pixel.h"
#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/images.h"
#include "bake/image/image_file.h"
#include "bake/image/srgb.h"

namespace bake {
namespace {

const Json& glossinessOf(const Gltf& gltf, size_t material) {
    return gltf.json["materials"][material]["extensions"]["KHR_materials_pbrSpecularGlossiness"];
}

struct Need {
    bool decoded = false, greyIfMissing = false;
};

std::vector<Need> needsOf(const Gltf& gltf, Images level, const Scene& scene) {
    std::vector<Need> needs(gltf.json["images"].size(), {level == Images::All});
    const auto want = [&](const TextureUse& use, bool needed) {
        if (needed && use.image >= 0) needs[size_t(use.image)] = {true, true};
    };
    for (size_t index = 0; index < gltf.json["materials"].size(); ++index) {
        const Material& material = scene.materials[index];
        const bool seeThrough =
            level >= Images::Coverage && (material.alphaMode != AlphaMode::Opaque || material.translucent());
        want(material.baseColorTexture, seeThrough || level >= Images::Diffuse);
        for (const TextureUse& use : {material.transmissionTexture, material.thicknessTexture})
            want(use, level == Images::All || (seeThrough && material.transmission > 0));
        want(material.metallicRoughnessTexture, level >= Images::Diffuse || (seeThrough && material.transmission > 0));
        want(material.emissiveTexture, level >= Images::Diffuse);
        want(readTextureUse(gltf, glossinessOf(gltf, index)["specularGlossinessTexture"]), level >= Images::Diffuse);
    }
    return needs;
}

struct MetalAndColor {
    float metallic = 0;
    Vec3 baseColor;
};

/// A base colour b and a metalness m give the diffuse colour b (1 - f) (1 - m) and the specular colour f + (b - f) m,
/// with f = 0.04. The other model's diffuse colour is d (1 - max s). Equating both, by their brightness, leaves a
/// quadratic in m. Each equation then gives a b, and each is trusted where its own term is the larger.
MetalAndColor metalFromSpecular(Vec3 diffuse, Vec3 specular) {
    constexpr float kF = 0.04f, kLeast = 1e-6f;
    const Vec3 scattered = diffuse * ((1 - maxComponent(specular)) / (1 - kF));
    const float brightness = luminance(specular);
    const float b = luminance(scattered) + brightness - 2 * kF, c = kF - brightness;
    const float metallic = c >= 0 ? 0 : saturate((std::sqrt(b * b - 4 * kF * c) - b) / (2 * kF));
    const Vec3 fromDiffuse = scattered / std::max(1 - metallic, kLeast);
    const Vec3 fromSpecular = (specular - Vec3::all(kF * (1 - metallic))) / std::max(metallic, kLeast);
    return {metallic, min(max(mix(fromDiffuse, fromSpecular, square(metallic)), Vec3{}), Vec3::all(1))};
}

/// Linear colour and alpha of the nearest texel, at a place in a picture of the given size. White with no image.
Vec4 texelAt(const Rgba8Image& image, int x, int y, int width, int height) {
    if (image.pixels.empty()) return {1, 1, 1, 1};
    const Rgba8 texel = image.at(int(int64_t{x} * image.width / width), int(int64_t{y} * image.height / height));
    return {srgbTable()[texel[0]], srgbTable()[texel[1]], srgbTable()[texel[2]], float(texel[3]) / 255};
}

/// The base colour, and the metal and roughness, with the factors multiplied in.
std::array<Rgba8Image, 2> convertedImages(const Rgba8Image& diffuseMap, const Rgba8Image& specularMap,
                                          const Material& material, Vec3 specular) {
    const int width = std::max(diffuseMap.width, specularMap.width),
              height = std::max(diffuseMap.height, specularMap.height);
    std::array images{Rgba8Image(width, height), Rgba8Image(width, height)};
    parallelFor(size_t(height), [&](size_t row) {
        const int y = int(row);
        for (int x = 0; x < width; ++x) {
            const Vec4 diffuse = texelAt(diffuseMap, x, y, width, height),
                       shine = texelAt(specularMap, x, y, width, height);
            const auto [metallic, color] =
                metalFromSpecular(diffuse.xyz() * material.baseColor.xyz(), shine.xyz() * specular);
            images[0].at(x, y) = srgbPixel(color);
            images[0].at(x, y)[3] = encodeUnorm8(diffuse.w);
            images[1].at(x, y) = {255, encodeUnorm8(1 - (1 - material.roughness) * shine.w), encodeUnorm8(metallic),
                                  255};
        }
    });
    return images;
}

void convertGlossiness(const Gltf& gltf, Images level, Scene& scene, Journal& journal) {
    const Rgba8Image none;
    std::map<std::string, int> converted;
    for (size_t index = 0; index < gltf.json["materials"].size(); ++index) {
        const Json& glossy = glossinessOf(gltf, index);
        if (glossy.null()) continue;
        Material& material = scene.materials[index];
        if (material.unlit) continue;
        const Vec3 specular = min(max(glossy["specularFactor"].vec3({1, 1, 1}), Vec3{}), Vec3::all(1));
        const TextureUse diffuse = material.baseColorTexture,
                         shine = readTextureUse(gltf, glossy["specularGlossinessTexture"]);
        if (diffuse.image < 0 && shine.image < 0) {
            const auto [metallic, color] = metalFromSpecular(material.baseColor.xyz(), specular);
            material.metallic = metallic;
            material.baseColor = {color.x, color.y, color.z, material.baseColor.w};
            continue;
        }
        if (level < Images::Diffuse) continue;
        if (diffuse.image >= 0 && shine.image >= 0 && !lieAlike(diffuse, shine))
            journal.warn(concat(gltf.source, ": the specular-glossiness texture of '", material.name,
                                "' is given the coordinates of its diffuse one"));
        const auto [entry, added] = converted.try_emplace(glossy.dump(false), int(scene.images.size()));
        const auto imageOf = [&](const TextureUse& use) -> const Rgba8Image& {
            return use.image < 0 ? none : scene.images[size_t(use.image)];
        };
        if (added) {
            for (Rgba8Image& image : convertedImages(imageOf(diffuse), imageOf(shine), material, specular))
                scene.images.push_back(std::move(image));
        }
        material.baseColorTexture = material.metallicRoughnessTexture = diffuse.image >= 0 ? diffuse : shine;
        material.baseColorTexture.image = entry->second;
        material.metallicRoughnessTexture.image = entry->second + 1;
        material.baseColor = {1, 1, 1, material.baseColor.w};
        material.metallic = material.roughness = 1;
    }
}

}  // namespace

void decodeMaterialImages(const Gltf& gltf, Images level, Scene& scene, Journal& journal) {
    const std::vector<Need> needs = needsOf(gltf, level, scene);
    scene.images.resize(needs.size());
    std::vector<std::string> faults(needs.size());
    parallelFor(needs.size(), [&](size_t index) {
        const Json& image = gltf.json["images"][index];
        try {
            // One with no view was missing, and has been warned of.
            if (needs[index].decoded && image.has("bufferView"))
                scene.images[index] = decodeRgba8(viewBytes(gltf, image["bufferView"]));
        } catch (const Error& error) {
            faults[index] = concat(gltf.source, ": a texture is left out, and counts as mid grey: ",
                                   image["name"].text(concat("image ", index)), ": ", error.what());
        }
        if (needs[index].greyIfMissing && scene.images[index].pixels.empty())
            scene.images[index] = Rgba8Image(1, 1, kMissingTexel);
    });
    for (const std::string& fault : faults) {
        if (!fault.empty()) journal.warn(fault);
    }
    convertGlossiness(gltf, level, scene, journal);
}

}  // namespace bake
