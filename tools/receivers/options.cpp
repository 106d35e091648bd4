#include "receivers/options.h"

#include "bake/core/machine_memory.h"
#include "common/scene_flags.h"
#include "receivers/reflections.h"

namespace bake {
namespace {

Shard parseShard(const std::string& text) {
    const size_t slash = text.find('/');
    if (slash == std::string::npos) throw Error("give it as I/N, such as 1/4");
    const int count = parseNumber(text.substr(slash + 1), 1, 1 << 16);
    return {size_t(parseNumber(text.substr(0, slash), 1, count) - 1), size_t(count)};
}

}  // namespace

void declareLightmapFlags(Flags& flags, LightmapOptions& options) {
    flags.path("SCENE", "", options.input, "A glTF, FBX, OBJ, DAE, 3DS or PLY file.").required();
    flags.output("DIR", options.output, "The folder for scene.glb, the lightmap, the receivers and the probes.");
    declareSceneFlags(flags, options.reading);
    declareLayoutFlags(flags, options.atlas);
    flags.path("--env", "FILE", options.environmentFile,
               "An environment that lights the scene, as prefilter-cubemap reads it.");
    declareEnvironmentFlags(flags, options.environment);
    flags.list("--dynamic", "NAME", options.patterns.dynamic,
               "A light, node, emissive material or 'environment' to switch at run time. * is a wildcard.");
    flags.list("--realtime", "NAME", options.patterns.realtime,
               "A light whose direct part the game draws. Only its bounce is baked.");
    flags.list("--mixed", "NAME", options.patterns.mixed,
               "A light whose bounce and shadows are baked, and whose direct light and highlight the shader draws.");
    flags.toggle("--directional", options.directional,
                 "Also bake where the light comes from, so that normal maps show.");
    declareMarkFlag(flags, options.marks);
    flags.choice("--quality", options.quality,
                 {{"draft", Quality::Draft}, {"default", Quality::Default}, {"final", Quality::Final}},
                 "How many rays to spend.");
    flags
        .number("--samples", "N", options.samples, 1, 1 << 16,
                "Rays for each texel, rounded up to an even number. Where light stays noisy it takes several times as "
                "many.")
        .byDefault("16 to 256, by --quality and the atlas's size");
    flags.number("--bounces", "N", options.bounces, 0, 1000, "The most bounces; 0 is direct light alone.")
        .byDefault("no limit");
    flags.toggle("--no-denoise", options.noDenoise,
                 "Leave bounces, glows, the sky and soft shadows as noisy as they were traced.");
    flags
        .number("--keep", "SHARE", options.keep, 0.01f, 1.0f,
                "Trim each dynamic light to this share of its energy. What goes is the bounce in its shadows.")
        .byDefault("all that can be seen");
    flags
        .number("--probes", "METRES", options.probeSpacing, 1e-6f, 1e9f,
                "Also bake a grid of probes with this spacing.")
        .byDefault("none");
    declareReflectionsFlag(flags, options.reflectionProbes);
    flags.toggle("--layers", options.layers, "Also write each dynamic light's whole layer to layers/NAME.exr.");
    declareTextureFlags(flags, options.texture, hdrFormats());
    flags.custom(
        "--shard", "I/N", [&](const std::string& text) { options.shard = parseShard(text); },
        "Trace only part I of N, from 1, into DIR/shards. A finished part is kept.");
    flags.toggle("--merge", options.merge, "Finish the bake from its shards. The other flags must be as they were.");
    flags.check([&] { options.atlas.blockSize = infoOf(options.texture.format).blockSide; });
}

PrepareSettings preparationFor(const LightmapOptions& options) {
    return {options.atlas.mode == UvMode::Keep, options.atlas.shareMeshes};
}

LightmapSettings settingsFor(const LightmapOptions& options, int atlasSize) {
    LightmapSettings settings = LightmapSettings::of(options.quality, atlasSize);
    if (options.samples > 0) {
        settings.samples = options.samples;
        settings.shareRays = false;
        settings.wideFilter = false;
    }
    if (options.samples > 0 && options.quality == Quality::Default) settings.mostRounds = LightmapSettings().mostRounds;

    settings.bounces = options.bounces;
    settings.denoise = !options.noDenoise;
    settings.directional = options.directional;
    settings.materialBounces = options.reflectionProbes > 0;
    settings.keep = options.keep;
    settings.probeSpacing = options.probeSpacing;
    settings.mostBytes = memoryLimit();
    return settings;
}

}  // namespace bake
