// A level with its roles, its atlas and its layers: all that comes before the first ray of light.
#pragma once

#include "bake/live/own_layers.h"
#include "bake/live/recipe.h"
#include "bake/live/sketch_sites.h"

namespace bake {

struct PreparedLevel {
    Document document;  ///< As a bake's scene.glb.
    Scene scene;        ///< As it is traced: each lamp that is alone in its layer is white.
    std::shared_ptr<const Environment> environment;
    AtlasLayout layout;
    std::shared_ptr<const std::vector<TileSites>> sites;
    OwnLayers own;
    LightmapSettings settings;

    std::string sourceKey;  ///< Of the recipe, and of the scene without its lamps.
    std::string shapeKey;   ///< Of that, and of the sides and the texels that were given to its triangles.
    std::vector<std::string> signatures;  ///< From signaturesOf().
    bool masksGoByStrength = false;  ///< There are more mixed lights than channels, and the strongest choose first.
    std::vector<std::string> warnings, layoutWarnings;

    LightmapJob job() const { return {scene, layout, own.layers, environment.get(), settings}; }
};

struct LevelInputs {
    const LevelRecipe& recipe;
    std::string sourceKey;
    std::shared_ptr<const Environment> environment;
    std::string skyKey;
};

/// Does what bake-receivers does before it traces. From `earlier`, which may be null, it takes the atlas if that still
/// fits, and the strength at which each lamp is traced.
PreparedLevel prepareLevel(Document document, const LevelInputs& inputs, const PreparedLevel* earlier);

/// Whether each layer of one holds the same lights at the same strengths as that of the other, wherever they stand.
/// Then the probes and the reflections of one can stand in for the other's.
bool haveSameLayers(const PreparedLevel& first, const PreparedLevel& second);

/// For each layer and each channel of a shadowmask: whether its signature is not the one that it had.
std::vector<bool> touchedSince(const PreparedLevel& level, std::span<const std::string> signatures);

}  // namespace bake
