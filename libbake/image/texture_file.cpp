#include "bake/image/texture_file.h"

#include <zstd.h>

#include "bake/format/json.h"
#include "bake/image/cube_seams.h"
#include "bake/image/dds.h"
#include "bake/image/ktx1.h"
#include "bake/image/ktx2_source.h"
#include "bake/image/texel_codec.h"

namespace bake {
namespace {

Vec3 swizzled(Vec4 texel, std::string_view swizzle) {
    constexpr std::string_view kLetters = "rgba01";
    const std::array values{texel.x, texel.y, texel.z, texel.w, 0.0f, 1.0f};
    return {values[kLetters.find(swizzle[0])], values[kLetters.find(swizzle[1])], values[kLetters.find(swizzle[2])]};
}

}  // namespace

Bytes compressZstandard(ByteSpan plain) {
    constexpr int kLevel = 9;
    Bytes packed(ZSTD_compressBound(plain.size()));
    const size_t size = ZSTD_compress(packed.data(), packed.size(), plain.data(), plain.size(), kLevel);
    if (ZSTD_isError(size) != 0) throw Error("Zstandard: ", ZSTD_getErrorName(size));
    packed.resize(size);
    return packed;
}

Bytes expandZstandard(ByteSpan packed, size_t plainSize) {
    constexpr size_t kBestRatio = 1 << 15;  // four bytes for a block of 128 KB
    const unsigned long long stated = ZSTD_getFrameContentSize(packed.data(), packed.size());
    if (plainSize / kBestRatio <= packed.size() && (stated == plainSize || stated == ZSTD_CONTENTSIZE_UNKNOWN)) {
        Bytes plain(plainSize);
        if (ZSTD_decompress(plain.data(), plainSize, packed.data(), packed.size()) == plainSize) return plain;
    }
    throw Error("its Zstandard data is cut off or damaged");
}

bool isTextureFile(ByteSpan bytes) { return isKtx2(bytes) || isKtx1(bytes) || isDds(bytes); }

Texture decodeTextureFile(ByteSpan bytes) {
    return isDds(bytes) ? decodeDds(bytes) : isKtx1(bytes) ? decodeKtx1(bytes) : decodeAnyKtx2(bytes);
}

ScaledTexture decodeWithSidecar(ByteSpan bytes, const Path& path, Journal& journal) {
    ScaledTexture stored{decodeTextureFile(bytes)};
    const Path file = Path(path).replace_extension(".json");
    try {
        const Json sidecar = Json::parse(decodeText(readFile(file)));
        if (!sidecar.has("format_version") || sidecar["size"].index() != size_t(stored.texture.shape.width))
            return stored;
        if (stored.texture.format == PixelFormat::Rgba8Unorm && sidecar["format"].text() == "rgbm8")
            stored.texture.format = PixelFormat::Rgbm8;
        stored.scale = sidecar["scale"].real(1);
        journal.noteInput(file);
    } catch (const Error&) {
        // There is none, or it is some other program's.
    }
    return stored;
}

Image pictureOfLevel(const ScaledTexture& stored, size_t level) {
    const TextureShape& shape = stored.texture.shape;
    Image picture(shape.widthAt(level), shape.heightAt(level) * shape.imagesAt(level));
    std::ranges::transform(decodeTexels(stored.texture, level), picture.pixels.begin(),
                           [&](Vec4 v) { return v.xyz() * stored.scale; });
    return picture;
}

Picture pictureOfTexture(const ScaledTexture& stored, ByteSpan bytes) {
    const TextureShape& shape = stored.texture.shape;
    if (shape.depth > 0) throw Error("it is a 3D texture, not a picture");
    // Only a baker's JSON says that bytes are RGBM, and the container knows no better.
    TextureNotes notes;
    if (stored.texture.format != PixelFormat::Rgbm8)
        notes = isDds(bytes) ? notesOfDds(bytes) : isKtx1(bytes) ? notesOfKtx1(bytes) : notesOfKtx2(bytes);
    Picture picture{Image(shape.width, shape.height * shape.faces)};
    picture.doubts = notes.doubts;
    std::ranges::transform(decodeTexels(stored.texture, 0), picture.image.pixels.begin(),
                           [&](Vec4 texel) { return swizzled(texel, notes.swizzle) * stored.scale; });
    convertToLinear(picture.image.pixels, notes.color, picture.doubts);
    if (shape.faces == 1) {
        picture.image = upright(std::move(picture.image), notes.orientation);
        return picture;
    }
    picture.projection = Projection::Cubemap;
    if (notes.orientation == Orientation::Upright) return picture;
    // A GPU samples the faces as they are stored, and some writers state an orientation that they did not apply.
    const CubeMap asStored = cutFaces(picture.image, CubeLayout::VerticalStrip);
    CubeMap turned = asStored;
    for (int face = 0; face < 6; ++face) {
        const Image one = upright(cropped(picture.image, 0, int64_t{face} * shape.width, shape.width, shape.width),
                                  notes.orientation);
        std::ranges::copy(one.pixels, &turned.at({face}));
    }
    if (findSeams(turned).open < findSeams(asStored).open) {
        picture.image.pixels = std::move(turned.texels);
    } else if (findSeams(turned).open > 0) {
        picture.doubts.emplace_back("its orientation is left out, since its faces join no better with it");
    }
    return picture;
}

Bytes encodeTextureFile(const Texture& texture, std::string_view extension, bool zstandard) {
    if (extension == ".ktx") return encodeKtx1(texture);
    if (extension == ".dds") return encodeDds(texture);
    return encodeKtx2(texture, zstandard ? compressZstandard : nullptr);
}

}  // namespace bake
