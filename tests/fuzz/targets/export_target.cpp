// What loads must be safe to use, so all of it is decoded or sampled too.
#include "bake/export/unpack.h"
#include "bake/runtime/probe_lighting.h"
#include "fuzz/targets/targets.h"
#include "support/listing.h"

namespace bake::test {
namespace {

Bytes seed(const char* name) { return bytesOfListing(Path(BAKE_LISTINGS) / name); }

void requireWhole(LoadFault fault) {
    if (fault != LoadFault::None) throw Error(describe(fault));
}

void useTiles(const TiledImage& image) {
    // ASTC is a library's to decode, and slow to set up.
    const auto isAstc = [](const Texture& pool) { return pool.format == PixelFormat::Astc; };
    if (isAstc(image.lightPool) || (image.directionPool && isAstc(*image.directionPool))) return;
    const TileDecoder decoder(image);
    decoder.light();
    if (image.directionPool) decoder.moments();
}

void useLighting(const DeviceLighting& lighting) {
    for (const auto* cubemap : {&lighting.environment, &lighting.sheen}) {
        if (*cubemap && (*cubemap)->texture.format != PixelFormat::Astc) radianceOfLevel(**cubemap, 0);
    }
    if (lighting.probes) lightObject(*lighting.probes, {1.2f, 2, 3}, 0.3f);
    if (lighting.reflections) {
        for (const TiledImage& mip : lighting.reflections->mips) useTiles(mip);
    }
}

void parseExportFile(ByteSpan bytes) {
    static const DeviceLighting kOwner = loadDeviceLighting([](const std::string&) { return seed("lighting.txt"); });
    if (asText(bytes).starts_with("BAKEPAGE")) {
        DevicePage page;
        requireWhole(parseDevicePage(bytes, kOwner, 0, page));
        useTiles(page.lightmap);
    } else {
        DeviceLighting lighting;
        requireWhole(parseDeviceLighting(bytes, lighting));
        useLighting(lighting);
    }
}

/// A file of another length is tried with its header mended too, or nothing could be inserted or cut out.
void parseWithAnyLength(ByteSpan bytes) {
    constexpr size_t kLengthAt = 16;
    const uint64_t length = bytes.size();
    Bytes mended(bytes.begin(), bytes.end());
    if (length >= kLengthAt + sizeof length) std::memcpy(&mended[kLengthAt], &length, sizeof length);
    parseExportFile(mended);
    if (!std::ranges::equal(mended, bytes)) parseExportFile(bytes);
}

}  // namespace

FuzzTarget exportTarget() { return {"export", parseWithAnyLength, {seed("lighting.txt"), seed("page.txt")}}; }

}  // namespace bake::test
