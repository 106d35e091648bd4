#include "bake/image/texture_file.h"

#include <zstd.h>

#include "bake/format/json.h"
#include "bake/image/dds.h"
#include "bake/image/image_file.h"
#include "bake/image/ktx1.h"
#include "bake/image/texel_codec.h"

namespace bake {
namespace {

Texture decodeAnyDds(ByteSpan bytes) {
    Texture texture = decodeDds(bytes);
    if (!texture.levels.empty()) return texture;
    // No block format takes less than half a byte for a texel.
    ByteReader(bytes).take(texture.shape.texelsAt(0) / 2);
    const Image faces = decodeImage(bytes);
    if (faces.pixels.size() != texture.shape.texelsAt(0)) throw Error("its pixel format is not supported");
    return encodeTexels({texture.shape, 3, {asFloats(faces.pixels)}}, PixelFormat::Rgba32f);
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
    return isDds(bytes) ? decodeAnyDds(bytes) : isKtx1(bytes) ? decodeKtx1(bytes) : decodeKtx2(bytes, expandZstandard);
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

Bytes encodeTextureFile(const Texture& texture, std::string_view extension, bool zstandard) {
    if (extension == ".ktx") return encodeKtx1(texture);
    if (extension == ".dds") return encodeDds(texture);
    return encodeKtx2(texture, zstandard ? compressZstandard : nullptr);
}

}  // namespace bake
