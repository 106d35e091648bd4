// The files of bake-receivers, besides its shards.
#pragma once

#include "bake/gltf/document.h"
#include "bake/lightmap/lightmap.h"
#include "common/texture_output.h"

namespace bake {

/// Throws an Error if something stands in the way of a file that every bake writes.
void requireWritableBake(const Path& folder, bool layers);

/// Has the run delete what an earlier bake wrote into the folder, and this one may not: it would pass for this one's.
void retireEarlierBake(Run& run, const Path& folder);

/// `pages` is what a LayerSink is given.
void writeLayer(Run& run, const Path& folder, const std::string& name, const Image& pages);

/// The lightmap, the receivers, the probes and the sky for the preview.
void writeLightmaps(Run& run, const Path& folder, const LightmapJob& job, Lightmaps result,
                    const TextureOptions& texture);

/// Gives the document its place in the lightmap and its layers, and writes it as scene.glb.
void writeScene(Run& run, const Path& folder, Document& document, const LightmapJob& job);

}  // namespace bake
