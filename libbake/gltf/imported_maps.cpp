#include "bake/gltf/imported_maps.h"

#include <map>

#include "bake/gltf/gltf_parts.h"
#include "bake/gltf/images.h"
#include "bake/image/image_file.h"

namespace bake {
namespace {

constexpr Rgba8 kWhite{255, 255, 255, 255};
constexpr size_t kGreen = 1, kBlue = 2, kAlpha = 3;

bool hasAlpha(const Rgba8Image& image) {
    return std::ranges::any_of(image.pixels, [](Rgba8 pixel) { return pixel[kAlpha] != 255; });
}

/// Whether under a third of what can be seen is partly clear, as at the edges of leaves.
bool isMask(const Rgba8Image& image) {
    constexpr uint8_t kNearly = 16;
    const auto seen = std::ranges::count_if(image.pixels, [](Rgba8 pixel) { return pixel[kAlpha] >= kNearly; });
    const auto solid = std::ranges::count_if(image.pixels, [](Rgba8 pixel) { return pixel[kAlpha] > 255 - kNearly; });
    return 3 * (seen - solid) <= seen;
}

/// To the nearest pixel.
Rgba8Image stretched(const Rgba8Image& image, int width, int height) {
    Rgba8Image result(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x)
            result.at(x, y) = image.at(int((2 * int64_t{x} + 1) * image.width / (2 * int64_t{width})),
                                       int((2 * int64_t{y} + 1) * image.height / (2 * int64_t{height})));
    }
    return result;
}

/// `target`, at the larger size of the two, with one channel taken from `map`.
Rgba8Image withChannel(const Rgba8Image& target, size_t channel, const Rgba8Image& map, bool fromAlpha) {
    const int width = std::max(target.width, map.width), height = std::max(target.height, map.height);
    Rgba8Image result = stretched(target, width, height);
    const Rgba8Image source = stretched(map, width, height);
    for (size_t i = 0; i < result.pixels.size(); ++i) {
        const Rgba8 pixel = source.pixels[i];
        result.pixels[i][channel] = fromAlpha ? pixel[kAlpha] : uint8_t((pixel[0] + pixel[1] + pixel[2]) / 3);
    }
    return result;
}

class Packer {
public:
    Packer(Gltf& gltf, Journal& journal) : gltf_(gltf), journal_(journal) {}

    void packOpacity(Json& material) {
        const TextureUse map = readTextureUse(gltf_, material[kOpacityMap]);
        if (!decodes(map)) return;
        const TextureUse color = readTextureUse(gltf_, material["pbrMetallicRoughness"]["baseColorTexture"]);
        warnUnlessAlike(material, color, map, "opacity", "colour");
        const auto [entry, added] = opacities_.try_emplace({color.image, map.image});
        auto& [image, mask] = entry->second;
        if (added && color.image == map.image) {
            image = color.image;
            mask = isMask(picture(map));
        } else if (added) {
            const Rgba8Image base =
                decodes(color) ? picture(color) : Rgba8Image(1, 1, color.image < 0 ? kWhite : kMissingTexel);
            const Rgba8Image packed = withChannel(base, kAlpha, picture(map), hasAlpha(picture(map)));
            image = int(addImage(gltf_, packed));
            mask = isMask(packed);
        }
        TextureUse use = color.image >= 0 ? color : map;
        use.image = image;
        material.at("pbrMetallicRoughness").at("baseColorTexture") = textureInfo(gltf_, use);
        if (!material.has("alphaMode")) material.at("alphaMode") = mask ? "MASK" : "BLEND";
    }

    void packFinish(Json& material) {
        const TextureUse metal = readTextureUse(gltf_, material[kMetalMap]);
        const TextureUse rough = readTextureUse(gltf_, material[kRoughnessMap]);
        // A metal whose map is missing would reflect nothing diffusely.
        if (metal.image >= 0 && !decodes(metal)) material.at("pbrMetallicRoughness").at("metallicFactor") = 0;
        if (!decodes(metal) && !decodes(rough)) return;
        warnUnlessAlike(material, metal, rough, "roughness", "metal");
        const auto [entry, added] = finishes_.try_emplace({metal.image, rough.image});
        if (added) {
            Rgba8Image packed(1, 1, kWhite);
            if (decodes(metal)) packed = withChannel(packed, kBlue, picture(metal), false);
            if (decodes(rough)) packed = withChannel(packed, kGreen, picture(rough), false);
            entry->second = int(addImage(gltf_, packed));
        }
        TextureUse use = decodes(metal) ? metal : rough;
        use.image = entry->second;
        material.at("pbrMetallicRoughness").at("metallicRoughnessTexture") = textureInfo(gltf_, use);
    }

    /// Only the pictures of one material are kept.
    void forgetPictures() { pictures_.clear(); }

private:
    /// Empty if it is missing, which has been warned of, or damaged.
    const Rgba8Image& picture(const TextureUse& use) {
        const auto [entry, added] = pictures_.try_emplace(use.image);
        const Json& image = gltf_.json["images"][size_t(use.image)];
        if (!added || !image.has("mimeType")) return entry->second;
        try {
            entry->second = decodeRgba8(viewBytes(gltf_, image["bufferView"]));
        } catch (const Error& error) {
            journal_.warn(concat(gltf_.source, ": texture '", image["name"].text(), "' is left out: ", error.what()));
        }
        return entry->second;
    }

    bool decodes(const TextureUse& use) { return use.image >= 0 && picture(use).width > 0; }

    void warnUnlessAlike(const Json& material, const TextureUse& kept, const TextureUse& moved, const char* movedName,
                         const char* keptName) {
        if (kept.image < 0 || moved.image < 0 || lieAlike(kept, moved)) return;
        journal_.warn(concat(gltf_.source, ": the ", movedName, " map of '", material["name"].text(),
                             "' is given the coordinates of its ", keptName, " map"));
    }

    Gltf& gltf_;
    Journal& journal_;
    std::map<int, Rgba8Image> pictures_;
    std::map<std::pair<int, int>, std::pair<int, bool>> opacities_;  ///< The packed image, and whether it is a mask.
    std::map<std::pair<int, int>, int> finishes_;
};

}  // namespace

void packImportedMaps(Gltf& gltf, Journal& journal) {
    Packer packer(gltf, journal);
    for (size_t index = 0; index < gltf.json["materials"].size(); ++index) {
        Json material = gltf.json["materials"][index];
        packer.packOpacity(material);
        packer.packFinish(material);
        packer.forgetPictures();
        for (const char* key : {kOpacityMap, kMetalMap, kRoughnessMap}) material.erase(key);
        gltf.json.at("materials").at(index) = std::move(material);
    }
    const std::set<size_t> inUse = imagesInUse(gltf);
    for (size_t index = 0; index < gltf.json["images"].size(); ++index) {
        if (!inUse.contains(index)) blankImage(gltf, index);
    }
}

}  // namespace bake
