#include "common/texture_output.h"

#include "bake/image/texture_file.h"

namespace bake {

std::vector<PixelFormat> hdrFormats() {
    using enum PixelFormat;
    return {Rgba16f, Rgba32f, Rgb9e5, R11g11b10f, Rgbm8, AstcHdr};
}

void declareTextureFlags(Flags& flags, TextureOptions& options, const std::vector<PixelFormat>& formats) {
    std::vector<std::pair<std::string, PixelFormat>> choices;
    choices.reserve(formats.size());
    for (const PixelFormat format : formats) choices.emplace_back(infoOf(format).name, format);
    if (choices.size() > 1) flags.choice("--format", options.format, choices, "The pixel format on the device.");
    flags.toggle("--zstd", options.zstandard, "Supercompress KTX2 with Zstandard.");
}

void requireContainer(const Path& path, const std::vector<std::string>& extensions, const TextureOptions& options) {
    const std::string extension = lowerExtension(path);
    if (std::ranges::find(extensions, extension) == extensions.end()) {
        std::string list;
        for (const std::string& known : extensions) list += (list.empty() ? "" : ", ") + known;
        throw Error(path.string(), ": the extension picks the container; use ", list);
    }
    if (options.zstandard && extension != ".ktx2") throw Error(path.string(), ": --zstd needs a .ktx2 output");
}

ScaledTexture writeTexture(Run& run, const Path& path, const TexelView& texels, const TextureOptions& options) {
    const Stage stage(run.journal, "write " + path.filename().string());
    const float scale = scaleToFit(texels, options.format);
    ScaledTexture stored{encodeTexels(texels, options.format, scale), scale};
    run.outputs.add(path, encodeTextureFile(stored.texture, lowerExtension(path), options.zstandard));
    reportEncodingError(run, path, texels, stored);
    return stored;
}

void writeBakedFolder(Run& run, const Path& folder, const BakedFolder& parts, const TextureOptions& options) {
    const FileSink files = [&](const std::string& name, ByteSpan bytes) { run.outputs.add(folder / name, bytes); };
    saveBakedFolder(parts, files, options.zstandard ? compressZstandard : nullptr);
}

void reportEncodingError(Run& run, const Path& path, const TexelView& texels, const ScaledTexture& stored) {
    const PixelFormat format = stored.texture.format;
    // Half floats are within 0.05% everywhere, which is not worth the time to measure.
    if (format == PixelFormat::Rgba16f || format == PixelFormat::Rgba32f) return;
    const double error = encodingError(texels, stored.texture, stored.scale);
    run.journal.count("encoding_error", error);
    run.summary.push_back(
        concat(infoOf(format).name, " error in ", path.filename(), ": ", std::round(error * 1e5) / 1e3, "%"));
}

}  // namespace bake
