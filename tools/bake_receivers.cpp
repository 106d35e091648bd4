#include <optional>

#include "bake/core/machine_memory.h"
#include "bake/core/parallel.h"
#include "bake/gltf/flatten.h"
#include "bake/gltf/patch.h"
#include "bake/light/mixed.h"
#include "bake/lightmap/shard_file.h"
#include "bake/roles/diagnosis.h"
#include "bake/roles/prepare.h"
#include "common/environment_flags.h"
#include "common/mark_flag.h"
#include "common/scene_flags.h"
#include "receivers/layout_options.h"
#include "receivers/outputs.h"
#include "receivers/reflections.h"

namespace bake {
namespace {

struct Options {
    Path input, output, environmentFile;
    ReadSettings reading;
    EnvironmentSettings environment;
    LayoutOptions atlas;
    LayerPatterns patterns;
    MarkOptions marks;
    TextureOptions texture{PixelFormat::Rgb9e5};
    Quality quality = Quality::Default;
    int samples = 0, bounces = -1;
    float keep = LightmapSettings().keep, probeSpacing = 0;
    size_t reflectionProbes = 0;
    std::optional<Shard> shard;
    bool layers = false, noDenoise = false, merge = false, directional = false;
};

Shard parseShard(const std::string& text) {
    const size_t slash = text.find('/');
    if (slash == std::string::npos) throw Error("give it as I/N, such as 1/4");
    const int count = parseNumber(text.substr(slash + 1), 1, 1 << 16);
    return {size_t(parseNumber(text.substr(0, slash), 1, count) - 1), size_t(count)};
}

void declare(Flags& flags, Options& options) {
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
    flags.toggle("--no-denoise", options.noDenoise, "Leave the gathered light as it was traced.");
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

LightmapSettings settingsFor(const Options& options, int atlasSize) {
    LightmapSettings settings = LightmapSettings::of(options.quality, atlasSize);
    if (options.samples > 0) settings.samples = options.samples;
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

void warnOfBlackened(const Options& options, const Lightmaps& result, Journal& journal) {
    // Fewer are specks in corners.
    constexpr float kWorthWarning = 0.01f;
    if (result.blackenedShare < kWorthWarning) return;
    journal.warn(concat("--keep ", options.keep, " leaves ", std::lround(100 * result.blackenedShare),
                        "% of the lit texels black; raise it, or leave it out to keep all that can be seen"));
}

void work(const Options& options, Run& run) {
    Journal& journal = run.journal;
    requireWritableBake(options.output, options.layers);
    const std::vector<Path> configs = journal.inputs();
    Document document = readDocument(options.input, options.reading, journal);
    applyMarks(document, options.marks.marks);
    addMissingNormals(document);
    const PrepareSettings preparation{options.atlas.mode == UvMode::Keep, options.atlas.shareMeshes};
    const Scene scene = prepareForLightmap(document, preparation, journal);
    std::optional<Environment> environment;
    if (!options.environmentFile.empty())
        environment = readEnvironment(options.environmentFile, options.environment, journal);
    if (environment) diagnoseSky(scene, *environment, "--env-strength", journal);
    LightLayers layers =
        namingFile(options.input, [&] { return assignLayers(scene, options.patterns, environment.has_value()); });
    fitShadowmask(scene, layers, journal);
    const AtlasLayout layout = layOutLevel(document, scene, options.atlas, options.output, journal);
    diagnoseAtlas(scene, layout, journal);
    const LightmapJob job{scene, layout, layers, environment ? &*environment : nullptr,
                          settingsFor(options, layout.size)};

    run.stopIfWarned();

    std::vector<Path> sources;
    std::ranges::set_difference(journal.inputs(), configs, std::back_inserter(sources));
    const std::string fingerprint = options.shard || options.merge ? fingerprintOf(job, sources) : "";
    if (options.shard && !options.merge) {
        run.depfileTarget = shardPath(options.output, *options.shard);
        if (isShardDone(options.output, *options.shard, fingerprint))
            return run.summary.push_back(concat(run.depfileTarget, " is already done"));
        return run.outputs.add(run.depfileTarget,
                               encodeShard(traceLight(job, *options.shard, journal), *options.shard, fingerprint));
    }
    TracedLight traced =
        options.merge ? mergeShards(options.output, options.shard ? options.shard->count : 0, job, fingerprint, journal)
                      : namingFile(options.input, [&] { return traceLight(job, {}, journal); });
    run.retireEarlier = [&] { retireEarlierBake(run, options.output); };
    const LayerSink onLayer = [&](size_t light, const Image& layer) {
        writeLayer(run, options.output, layers.names[light], layer);
    };
    const Lightmaps result = finishLightmaps(job, std::move(traced), options.layers ? onLayer : nullptr, journal);
    warnOfBlackened(options, result, journal);
    run.depfileTarget = options.output / "scene.glb";
    parallelFor(2, [&](size_t task) {
        if (task == 0) writeLightmaps(run, options.output, job, result, options.texture);
        if (task == 1) writeScene(run, options.output, document, job);
    });
    if (options.reflectionProbes > 0)
        writeReflections(run, options.output, job, result, options.reflectionProbes, options.texture);
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"bake-receivers", "Bakes a lightmap whose lights can switch and change colour at run time.",
                          "level.glb -o baked --env sky.hdr --dynamic 'lamp*' --probes 1"},
                         bake::declare, bake::work);
}
