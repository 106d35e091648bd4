// The flags of bake-receivers, and the settings that they stand for. bake-preview --watch reads a project by them too.
#pragma once

#include <optional>

#include "bake/lightmap/lightmap.h"
#include "bake/roles/prepare.h"
#include "common/environment_flags.h"
#include "common/mark_flag.h"
#include "common/texture_output.h"
#include "receivers/layout_options.h"

namespace bake {

struct LightmapOptions {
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

void declareLightmapFlags(Flags& flags, LightmapOptions& options);

PrepareSettings preparationFor(const LightmapOptions& options);
LightmapSettings settingsFor(const LightmapOptions& options, int atlasSize);

}  // namespace bake
