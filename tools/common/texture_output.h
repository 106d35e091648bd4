// The flags and the writing of every device texture.
#pragma once

#include "bake/image/texel_codec.h"
#include "common/tool.h"

namespace bake {

struct TextureOptions {
    PixelFormat format = PixelFormat::Rgba16f;
    bool zstandard = false;
};

/// The formats that hold radiance.
std::vector<PixelFormat> hdrFormats();

/// Declares --zstd, and --format if there is a choice.
void declareTextureFlags(Flags& flags, TextureOptions& options, const std::vector<PixelFormat>& formats);

/// Throws an Error unless `path` ends in one of `extensions`, and is KTX2 if Zstandard is asked for.
void requireContainer(const Path& path, const std::vector<std::string>& extensions, const TextureOptions& options = {});

/// Adds `texels` to the run's outputs in the container that `path` names, and reports a lossy format's error.
/// Returns the scale: a value is its texel times that.
float writeTexture(Run& run, const Path& path, const TexelView& texels, const TextureOptions& options);

}  // namespace bake
