#include <optional>

#include "bake/core/parallel.h"
#include "bake/gltf/flatten.h"
#include "bake/gltf/patch.h"
#include "bake/light/mixed.h"
#include "bake/lightmap/shard_file.h"
#include "bake/roles/diagnosis.h"
#include "bake/roles/prepare.h"
#include "receivers/options.h"
#include "receivers/outputs.h"
#include "receivers/reflections.h"

namespace bake {
namespace {

void warnOfBlackened(const LightmapOptions& options, const Lightmaps& result, Journal& journal) {
    // Fewer are specks in corners.
    constexpr float kWorthWarning = 0.01f;
    if (result.blackenedShare < kWorthWarning) return;
    journal.warn(concat("--keep ", options.keep, " leaves ", std::lround(100 * result.blackenedShare),
                        "% of the lit texels black; raise it, or leave it out to keep all that can be seen"));
}

void work(const LightmapOptions& options, Run& run) {
    Journal& journal = run.journal;
    requireWritableBake(options.output, options.layers);
    const std::vector<Path> configs = journal.inputs();
    Document document = readDocument(options.input, options.reading, journal);
    applyMarks(document, options.marks.marks);
    addMissingNormals(document);
    const Scene scene = prepareForLightmap(document, preparationFor(options), journal);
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
    Lightmaps result = finishLightmaps(job, std::move(traced), options.layers ? onLayer : nullptr, journal);
    warnOfBlackened(options, result, journal);
    run.depfileTarget = options.output / "scene.glb";
    if (options.reflectionProbes > 0)
        writeReflections(run, options.output, job, result, options.reflectionProbes, options.texture);
    parallelFor(2, [&](size_t task) {
        if (task == 0) writeLightmaps(run, options.output, job, std::move(result), options.texture);
        if (task == 1) writeScene(run, options.output, document, job);
    });
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"bake-receivers", "Bakes a lightmap whose lights can switch and change colour at run time.",
                          "level.glb -o baked --env sky.hdr --dynamic 'lamp*' --probes 1"},
                         bake::declareLightmapFlags, bake::work);
}
