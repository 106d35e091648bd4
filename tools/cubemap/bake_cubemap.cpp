#include "cubemap/bake_cubemap.h"

#include <bit>

#include "bake/format/limits.h"
#include "bake/image/sun.h"

namespace bake {
namespace {

/// A sun of no light if none stands out.
Sun extractSun(Environment& environment, const CubemapOptions& options, Journal& journal) {
    environment = {toEquirect(environment)};
    const std::optional<Sun> sun = liftSun(environment.equirect);
    if (!sun) {
        journal.warn(concat(options.input, ": no sun stands out, so none was extracted"));
        return {};
    }
    return *sun;
}

}  // namespace

Path sidecarOf(Path texture) { return texture.replace_extension(".json"); }

void declareCubemapFlags(Flags& flags, CubemapOptions& options) {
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

TexelView texelsOf(const std::vector<CubeMap>& mips) {
    TexelView texels{{mips[0].size, mips[0].size, 0, 6}};
    for (const CubeMap& mip : mips) texels.levels.push_back(asFloats(mip.texels));
    return texels;
}

BakedCubemap bakeCubemap(Environment environment, const CubemapOptions& options, const CubemapEncoder& encode,
                         Journal& journal) {
    const Sun sun = options.extractSun ? extractSun(environment, options, journal) : Sun{};
    const Prefiltered result = prefilter(std::move(environment), options.prefilter, journal);

    BakedCubemap cubemap{encode(result.mips)};
    cubemap.mapping = options.prefilter.mapping;
    cubemap.lobe = options.prefilter.lobe;
    cubemap.sh = result.sh;
    cubemap.sunDirection = sun.direction;
    cubemap.sunIlluminance = sun.illuminance;
    cubemap.sunAngularRadius = sun.angularRadius;
    return cubemap;
}

}  // namespace bake
