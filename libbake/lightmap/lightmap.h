// Bakes a lightmap whose lights can be switched: trace, which may be split into shards, and then finish.
#pragma once

#include "bake/atlas/layout.h"
#include "bake/format/directions.h"
#include "bake/format/receivers.h"
#include "bake/image/environment.h"
#include "bake/lightmap/layers.h"
#include "bake/lightmap/settings.h"
#include "bake/lightmap/traced_light.h"

namespace bake {

struct LightmapJob {
    const Scene& scene;
    const AtlasLayout& layout;
    const LightLayers& layers;
    const Environment* environment = nullptr;
    LightmapSettings settings;
};

/// Every shard solves the same cache of bounced light, then gathers for its own tiles and probes.
TracedLight traceLight(const LightmapJob& job, Shard shard, Journal& journal);

struct FinishedPage {
    Image staticLight;
    Receivers receivers;
    Rgba8Image overflow;
};

/// Its first three members are page 0.
struct Lightmaps {
    Image staticLight;  ///< Irradiance / pi: outgoing radiance is base colour times this.
    Receivers receivers;
    Rgba8Image overflow;
    ProbeGrid probes, keyedProbes;  ///< In the file's own coordinates. Empty unless the settings give a spacing.
    float blackenedShare = 0;       ///< Of the lit texels, those that LightmapSettings::keep has left black.
    std::vector<FinishedPage> furtherPages;
    bool sharedMeshes = false;  ///< These two are the layout's.
    int padding = 0;
    std::vector<Directions> directions;  ///< One for each page, if the settings ask for them.
    std::vector<Texture> shadowmasks;    ///< One for each page, if any light is mixed.
};

/// Is given each dynamic light's dense layer, before trimming, on any thread. Its pages lie one below another.
using LayerSink = std::function<void(size_t light, const Image& layer)>;

/// Denoises, stitches, trims and packs.
Lightmaps finishLightmaps(const LightmapJob& job, TracedLight traced, const LayerSink& onLayer, Journal& journal);

}  // namespace bake
