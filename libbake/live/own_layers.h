// Gives each lamp a layer of its own, in which it is traced white.
//
// Light is linear in each channel, so a lamp of any colour and strength is that layer times a tint. The viewer applies
// the tints as it does the switches, and so a new colour takes no rays and no packing.
#pragma once

#include "bake/light/layers.h"
#include "bake/preview/viewer_lights.h"

namespace bake {

struct OwnLayers {
    /// The bake's dynamic layers under their own numbers, and after them those that only the live bake has.
    LightLayers layers;
    size_t switchCount = 0;     ///< How many of `layers.names` are the bake's.
    std::vector<int> switches;  ///< For each of `layers.names`: the bake's dynamic light that it is a part of, or -1.
    std::vector<bool> alone;    ///< For each of Scene::lights: its layer holds nothing else.
};

/// The sky gets a layer too. Without `mayAdd`, and past a limit, sources stay in the layers that the bake gave them.
OwnLayers giveOwnLayers(const Scene& scene, const LightLayers& baked, bool hasEnvironment, bool mayAdd);

/// Whether a message is about a layer that only the live bake has.
bool namesAddedLayer(const std::string& message);

/// What turns the lamps as they were `traced` into the `wanted` ones.
std::vector<LayerColor> tintsOf(const OwnLayers& own, std::span<const Light> traced, std::span<const Light> wanted);

/// Says what each layer shows: two layers with the same signature have the same light. Those of a shadowmask's channels
/// follow those of the layers. `shapeKey` stands for all that blocks, bounces or glows, and `skyKey` for the sky.
std::vector<std::string> signaturesOf(const Scene& scene, const LightLayers& layers, const std::string& shapeKey,
                                      const std::string& skyKey);

}  // namespace bake
