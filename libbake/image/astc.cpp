#include "bake/image/astc.h"

#include <astcenc.h>

#include <memory>

#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr astcenc_swizzle kInOrder{ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};
using Context = std::unique_ptr<astcenc_context, void (*)(astcenc_context*)>;

void require(astcenc_error status) {
    if (status != ASTCENC_SUCCESS) throw Error("ASTC: ", astcenc_get_error_string(status));
}

Context openContext(const AstcBlocks& blocks, unsigned flags, unsigned threads) {
    astcenc_config config;
    const astcenc_profile profile = blocks.hdr ? ASTCENC_PRF_HDR_RGB_LDR_A : ASTCENC_PRF_LDR;
    require(astcenc_config_init(profile, unsigned(blocks.width), unsigned(blocks.height), 1, ASTCENC_PRE_MEDIUM, flags,
                                &config));
    astcenc_context* context = nullptr;
    require(astcenc_context_alloc(&config, threads, &context));
    return {context, astcenc_context_free};
}

struct Slices {
    std::vector<void*> pointers;
    astcenc_image image;

    Slices(const Vec4* texels, const TextureShape& shape, size_t level) {
        const auto width = unsigned(shape.widthAt(level)), height = unsigned(shape.heightAt(level));
        for (int slice = 0; slice < shape.imagesAt(level); ++slice) {
            pointers.push_back(const_cast<Vec4*>(texels) + size_t(slice) * width * height);
        }
        image = {width, height, unsigned(pointers.size()), ASTCENC_TYPE_F32, pointers.data()};
    }
};

}  // namespace

Bytes encodeAstc(std::span<const Vec4> texels, const Texture& layout, size_t level) {
    const auto threads = unsigned(threadCount());
    const Context context = openContext({.hdr = layout.format == PixelFormat::AstcHdr}, 0, threads);
    Slices slices(texels.data(), layout.shape, level);
    Bytes bytes(layout.levelBytes(level));
    parallelFor(threads, [&](size_t thread) {
        require(astcenc_compress_image(context.get(), &slices.image, &kInOrder, bytes.data(), bytes.size(),
                                       unsigned(thread)));
    });
    return bytes;
}

std::vector<Vec4> decodeAstc(const Texture& texture, size_t level) {
    return decodeAstc(texture.levels[level], {.hdr = texture.format == PixelFormat::AstcHdr}, texture.shape, level);
}

std::vector<Vec4> decodeAstc(ByteSpan bytes, const AstcBlocks& blocks, const TextureShape& shape, size_t level) {
    const Context context = openContext(blocks, ASTCENC_FLG_DECOMPRESS_ONLY, 1);
    std::vector<Vec4> texels(shape.texelsAt(level));
    Slices slices(texels.data(), shape, level);
    require(astcenc_decompress_image(context.get(), bytes.data(), bytes.size(), &slices.image, &kInOrder, 0));
    return texels;
}

}  // namespace bake
