#include "bake/image/image_file.h"

#include "bake/core/names.h"
#include "bake/format/ktx2.h"
#include "bake/format/pixel.h"
#include "bake/image/gain_map.h"
#include "bake/image/plugin/entry.h"
#include "bake/image/radiance.h"
#include "bake/image/srgb.h"
#include "bake/image/stated_color.h"

namespace bake {
namespace {

StoredImage decodeWithPlugin(ByteSpan bytes) {
    if (isPng(bytes) || isJpeg(bytes)) requireWholePngOrJpeg(bytes);
    StoredImage image;
    reinterpret_cast<decltype(&bakeDecodeImage)>(findPluginSymbol("images", "bakeDecodeImage"))(bytes, image);
    return image;
}

Image colorOf(const StoredImage& stored) {
    return mapPixels(stored.values, [](Vec4 pixel) { return pixel.xyz(); });
}

Transfer transferOf(const StoredImage& stored, std::vector<std::string>& doubts) {
    using enum Transfer::Curve;
    const std::string name = lowerCase(stored.colorSpace);
    if (stored.floats || name == "linear" || name == "scene_linear") return {Linear};
    if (name.starts_with("gamma")) {
        // Writers say 2.2 for sRGB.
        const size_t digits = std::min(name.find_first_of("0123456789"), name.size());
        const float exponent = std::strtof(name.c_str() + digits, nullptr);
        return exponent > 0 && std::abs(exponent - 2.2f) > 0.05f ? Transfer{Power, exponent} : Transfer{Srgb};
    }
    if (!name.empty() && name != "srgb")
        doubts.push_back(
            concat("its colour space '", printable(stored.colorSpace), "' is read as sRGB; export it as EXR"));
    return {Srgb};
}

/// Code points go before a profile, and that before anything else that the file states.
void convertColor(ByteSpan bytes, const StoredImage& stored, Picture& picture) {
    if (const std::optional<StatedColor> coded = colorOfCodePoints(bytes, picture.doubts))
        return convertToLinear(picture.image.pixels, *coded, picture.doubts);
    if (!stored.profile.empty()) {
        const auto apply =
            reinterpret_cast<decltype(&bakeApplyProfile)>(findPluginSymbol("images", "bakeApplyProfile"));
        // Floats are linear, whatever curve the profile that was copied onto them has.
        if (apply(stored.profile, stored.floats, picture.image)) return;
    }
    if (!stored.profile.empty() || (isPng(bytes) && findPngChunk(bytes, "iCCP")))
        picture.doubts.emplace_back("its ICC profile cannot be used, and is left out; export it as sRGB or as EXR");
    const StatedColor color = isPng(bytes) ? colorOfPngChunks(bytes) : StatedColor{transferOf(stored, picture.doubts)};
    convertToLinear(picture.image.pixels, color, picture.doubts);
}

}  // namespace

Picture decodePicture(ByteSpan bytes) {
    if (isRadiance(bytes)) return {decodeRadiance(bytes)};
    if (isExr(bytes)) return decodeExrPicture(bytes);
    const StoredImage stored = decodeWithPlugin(bytes);
    Picture picture{colorOf(stored)};
    convertColor(bytes, stored, picture);
    if (const std::optional<GainMap> map = isJpeg(bytes) ? findGainMap(bytes) : std::nullopt) {
        applyGainMap(picture.image, *map, colorOf(decodeWithPlugin(map->jpeg)));
    } else if (!stored.floats && mentionsGainMap(bytes)) {
        picture.doubts.emplace_back(
            "its gain map is missing or of a kind that is not read, so highlights are dim; export it as EXR");
    }
    picture.image = upright(std::move(picture.image), stored.orientation);
    return picture;
}

Image decodeImage(ByteSpan bytes) { return decodePicture(bytes).image; }

Image readImage(const Path& path, Journal& journal) {
    const Bytes bytes = readInput(path, journal);
    Picture picture = namingFile(path, [&] { return decodePicture(bytes); });
    for (const std::string& doubt : picture.doubts) journal.warn(concat(path, ": ", doubt));
    return std::move(picture.image);
}

Grid<Vec4> decodeStoredValues(ByteSpan bytes) { return decodeWithPlugin(bytes).values; }

Rgba8Image decodeRgba8(ByteSpan bytes) {
    if (isKtx2(bytes)) throw Error("KTX2 and Basis Universal textures are not decoded; bake before compressing them");
    if (isRadiance(bytes) || isExr(bytes)) return mapPixels(decodeImage(bytes), srgbPixel);
    if (isPng(bytes) || isJpeg(bytes)) {
        Rgba8Image image = decodePngOrJpeg(bytes);
        if (image.width > 0) return image;
    }
    const StoredImage stored = decodeWithPlugin(bytes);
    return mapPixels(stored.values, [&](Vec4 pixel) {
        Rgba8 result = stored.floats ? srgbPixel(pixel.xyz())
                                     : Rgba8{encodeUnorm8(pixel.x), encodeUnorm8(pixel.y), encodeUnorm8(pixel.z)};
        result[3] = encodeUnorm8(pixel.w);
        return result;
    });
}

}  // namespace bake
