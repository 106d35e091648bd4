// The flags of bake-receivers for large levels, and the layout that they ask for.
#pragma once

#include "bake/atlas/layout.h"
#include "bake/gltf/document.h"
#include "common/flags.h"

namespace bake {

struct LayoutOptions : LayoutSettings {
    bool shareMeshes = false;
    Path earlierFolder;
};

/// Those of declareAtlasFlags(), --size, --page-size, --padding, --share-meshes and --atlas-from.
void declareLayoutFlags(Flags& flags, LayoutOptions& options);

/// `scene` is the document flattened. `output` is the folder that the bake is for.
AtlasLayout layOutLevel(const Document& document, const Scene& scene, const LayoutOptions& options, const Path& output,
                        Journal& journal);

}  // namespace bake
