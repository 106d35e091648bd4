// The flags and the writing of every device texture.
#pragma once

#include "bake/format/baked_folder.h"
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
ScaledTexture writeTexture(Run& run, const Path& path, const TexelView& texels, const TextureOptions& options);

/// Adds the files of `parts` to the run's outputs, in `folder`.
void writeBakedFolder(Run& run, const Path& folder, const BakedFolder& parts, const TextureOptions& options);

/// Counts how far a lossy format has taken `stored` from `texels`, and says so in the summary.
void reportEncodingError(Run& run, const Path& path, const TexelView& texels, const ScaledTexture& stored);

}  // namespace bake
