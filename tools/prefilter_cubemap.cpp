#include "bake/image/exr.h"
#include "cubemap/bake_cubemap.h"

namespace bake {
namespace {

/// A cross for each mip. Returns what the JSON says of them: a texture of floats, whose levels are left empty.
ScaledTexture writeCrosses(Run& run, const Path& path, const std::vector<CubeMap>& mips) {
    for (size_t mip = 0; mip < mips.size(); ++mip) {
        const Path file = mip == 0 ? path : path.parent_path() / concat(path.stem(), "_m", mip, path.extension());
        run.outputs.add(file, encodeExr(layOutFaces(reoriented(mips[mip], true, 0), CubeLayout::HorizontalCross)));
    }
    return {{PixelFormat::Rgba32f, {mips[0].size, mips[0].size, 0, 6}, std::vector<Bytes>(mips.size())}};
}

ScaledTexture writeCubemap(Run& run, const Path& path, const std::vector<CubeMap>& mips,
                           const TextureOptions& options) {
    if (lowerExtension(path) == ".exr") return writeCrosses(run, path, mips);
    return writeTexture(run, path, texelsOf(mips), options);
}

void writeSkybox(const Environment& environment, const CubemapOptions& options, Run& run) {
    // toCube() needs an even side, and is exact only where its texels are small. So a small or odd skybox is averaged
    // down from an even multiple of its side.
    constexpr int kLeastExactSide = 128;
    const int size = options.skyboxSize;
    const bool direct = size % 2 == 0 && size >= kLeastExactSide;
    const int fine = direct ? size : 2 * size * (1 + kLeastExactSide / 2 / size);
    const ScaledTexture stored =
        writeCubemap(run, options.skybox, {resized(toCube(environment, fine), size)}, options.texture);
    run.outputs.add(sidecarOf(options.skybox), scaledTextureJson(stored));
}

void work(const CubemapOptions& options, Run& run) {
    requireWritable(sidecarOf(options.output));
    Environment environment = readEnvironment(options.input, options.environment, run.journal);
    run.stopIfWarned();
    if (!options.skybox.empty()) writeSkybox(environment, options, run);
    const auto write = [&](const std::vector<CubeMap>& mips) {
        return writeCubemap(run, options.output, mips, options.texture);
    };
    const BakedCubemap cubemap = bakeCubemap(std::move(environment), options, write, run.journal);
    if (cubemap.sunIlluminance != Vec3{})
        run.summary.push_back(concat("extracted a sun of ", luminance(cubemap.sunIlluminance), " lux"));
    run.outputs.add(sidecarOf(options.output), cubemapJson(cubemap));
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"prefilter-cubemap", "Blurs an environment into a cubemap with one roughness for each mip.",
                          "sky.hdr -o env.ktx2 --size 256 --format rgb9e5"},
                         bake::declareCubemapFlags, bake::work);
}
