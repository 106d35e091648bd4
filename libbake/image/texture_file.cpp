#include "bake/image/texture_file.h"

#include <zstd.h>

#include "bake/format/ktx2.h"
#include "bake/image/dds.h"
#include "bake/image/image_file.h"
#include "bake/image/ktx1.h"
#include "bake/image/texel_codec.h"

namespace bake {
namespace {

Bytes compress(ByteSpan plain) {
    constexpr int kLevel = 9;
    Bytes packed(ZSTD_compressBound(plain.size()));
    const size_t size = ZSTD_compress(packed.data(), packed.size(), plain.data(), plain.size(), kLevel);
    if (ZSTD_isError(size) != 0) throw Error("Zstandard: ", ZSTD_getErrorName(size));
    packed.resize(size);
    return packed;
}

Bytes expand(ByteSpan packed, size_t plainSize) {
    constexpr size_t kBestRatio = 1 << 15;  // four bytes for a block of 128 KB
    const unsigned long long stated = ZSTD_getFrameContentSize(packed.data(), packed.size());
    if (plainSize / kBestRatio <= packed.size() && (stated == plainSize || stated == ZSTD_CONTENTSIZE_UNKNOWN)) {
        Bytes plain(plainSize);
        if (ZSTD_decompress(plain.data(), plainSize, packed.data(), packed.size()) == plainSize) return plain;
    }
    throw Error("its Zstandard data is cut off or damaged");
}

Texture decodeAnyDds(ByteSpan bytes) {
    Texture texture = decodeDds(bytes);
    if (!texture.levels.empty()) return texture;
    // No block format takes less than half a byte for a texel.
    if (texture.shape.texelsAt(0) / 2 > bytes.size()) throw Error("the file is cut off; copy or export it again");
    const Image faces = decodeImage(bytes);
    if (faces.pixels.size() != texture.shape.texelsAt(0)) throw Error("its pixel format is not supported");
    return encodeTexels({texture.shape, 3, {asFloats(faces.pixels)}}, PixelFormat::Rgba32f);
}

}  // namespace

bool isTextureFile(ByteSpan bytes) { return isKtx2(bytes) || isKtx1(bytes) || isDds(bytes); }

Texture decodeTextureFile(ByteSpan bytes) {
    return isDds(bytes) ? decodeAnyDds(bytes) : isKtx1(bytes) ? decodeKtx1(bytes) : decodeKtx2(bytes, expand);
}

Bytes encodeTextureFile(const Texture& texture, std::string_view extension, bool zstandard) {
    if (extension == ".ktx") return encodeKtx1(texture);
    if (extension == ".dds") return encodeDds(texture);
    return encodeKtx2(texture, zstandard ? compress : nullptr);
}

}  // namespace bake
