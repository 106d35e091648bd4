#include <bit>

#include "bake/format/limits.h"
#include "bake/ibl/prefilter.h"
#include "bake/image/exr.h"
#include "bake/image/sun.h"
#include "common/environment_flags.h"
#include "common/texture_output.h"

namespace bake {
namespace {

struct Options {
    Path input, output, skybox;
    EnvironmentSettings environment;
    PrefilterSettings prefilter;
    TextureOptions texture;
    int skyboxSize = 512;
    bool extractSun = false;
};

Path sidecarOf(Path texture) { return texture.replace_extension(".json"); }

void declare(Flags& flags, Options& options) {
    PrefilterSettings& settings = options.prefilter;
    flags
        .path("ENV", "", options.input,
              "An equirect, a cross, a strip, a folder of six faces, or a KTX, KTX2 or DDS cubemap.")
        .required();
    flags.output("FILE", options.output,
                 "The cubemap: .ktx2, .ktx, .dds, or .exr for a cross of each mip. A .json is written beside it.");
    const Flag& size =
        flags.number("--size", "TEXELS", settings.size, 1, kMaxCubeFaceSide, "The side of a face: a power of two.")
            .byDefault("256, or 64 for charlie");
    std::vector<std::pair<std::string, MipMapping>> mappings;
    mappings.reserve(kMipMappingNames.size());
    for (const char* name : kMipMappingNames) mappings.emplace_back(name, MipMapping(mappings.size()));
    flags.choice("--mapping", settings.mapping, mappings, "Which roughness each mip holds.");
    flags.choice("--lobe", settings.lobe, {{"ggx", LobeKind::Ggx}, {"charlie", LobeKind::Charlie}},
                 "ggx for specular light, charlie for the sheen of cloth.");
    declareTextureFlags(flags, options.texture, hdrFormats());
    declareEnvironmentFlags(flags, options.environment);
    flags.choice("--method", settings.method, {{"tree", PrefilterMethod::Tree}, {"mis", PrefilterMethod::Mis}},
                 "tree sums every pixel, with no noise. mis samples, and is there to cross-check it.");
    flags.number("--samples", "N", settings.sampling.samples, 1, 1 << 16,
                 "With mis: samples for each texel. Rough mips take up to eight times as many.");
    flags.toggle("--extract-sun", options.extractSun,
                 "Take the sun out, and give it in the JSON as a directional light.");
    flags
        .path("--skybox", "FILE", options.skybox,
              "Also write the sky unblurred, with its sun, as a cubemap of one mip.")
        .written();
    flags.number("--skybox-size", "TEXELS", options.skyboxSize, 1, kMaxCubeFaceSide, "The side of the skybox's faces.");
    flags.check([&options, &settings, &size] {
        if (!size.given && settings.lobe == LobeKind::Charlie) settings.size = 64;
        if (!std::has_single_bit(unsigned(settings.size)))
            throw Error("--size must be a power of two, not ", settings.size);
        const std::vector<std::string> containers{".ktx2", ".ktx", ".dds", ".exr"};
        requireContainer(options.output, containers, options.texture);
        if (options.skybox.empty()) return;
        requireContainer(options.skybox, containers, options.texture);
        if (sidecarOf(options.skybox) == sidecarOf(options.output))
            throw Error("--skybox and -o would share one .json; give them different stems");
    });
}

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
    TexelView texels{{mips[0].size, mips[0].size, 0, 6}};
    for (const CubeMap& mip : mips) texels.levels.push_back(asFloats(mip.texels));
    return writeTexture(run, path, texels, options);
}

void writeSkybox(const Environment& environment, const Options& options, Run& run) {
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

/// A sun of no light if none stands out.
Sun extractSun(Environment& environment, const Options& options, Run& run) {
    environment = {toEquirect(environment)};
    const std::optional<Sun> sun = liftSun(environment.equirect);
    if (!sun) {
        run.journal.warn(concat(options.input, ": no sun stands out, so none was extracted"));
        return {};
    }
    run.summary.push_back(concat("extracted a sun of ", luminance(sun->illuminance), " lux"));
    return *sun;
}

void work(const Options& options, Run& run) {
    requireWritable(sidecarOf(options.output));
    Environment environment = readEnvironment(options.input, options.environment, run.journal);
    run.stopIfWarned();
    if (!options.skybox.empty()) writeSkybox(environment, options, run);
    const Sun sun = options.extractSun ? extractSun(environment, options, run) : Sun{};
    const Prefiltered result = prefilter(std::move(environment), options.prefilter, run.journal);

    BakedCubemap cubemap{writeCubemap(run, options.output, result.mips, options.texture)};
    cubemap.mapping = options.prefilter.mapping;
    cubemap.lobe = options.prefilter.lobe;
    cubemap.sh = result.sh;
    cubemap.sunDirection = sun.direction;
    cubemap.sunIlluminance = sun.illuminance;
    cubemap.sunAngularRadius = sun.angularRadius;
    run.outputs.add(sidecarOf(options.output), cubemapJson(cubemap));
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"prefilter-cubemap", "Blurs an environment into a cubemap with one roughness for each mip.",
                          "sky.hdr -o env.ktx2 --size 256 --format rgb9e5"},
                         bake::declare, bake::work);
}
