// Which layer each source of light adds to. Layer 0 is the static one, and layer i + 1 is dynamic light i.
#pragma once

#include <map>

#include "bake/format/shadowmask.h"
#include "bake/scene/scene.h"

namespace bake {

/// Names of lights, nodes, emissive materials or "environment", with `*` as a wildcard.
struct LayerPatterns {
    std::vector<std::string> dynamic, realtime, mixed;
};

struct LightLayers {
    std::vector<std::string> names;   ///< Of the dynamic layers: unique, and safe as file names.
    std::vector<uint32_t> ofLight;    ///< For each of Scene::lights.
    std::vector<bool> realtime;       ///< For each of Scene::lights: only its bounce is baked.
    std::vector<uint32_t> ofSurface;  ///< For the emission of each of Scene::surfaces.
    std::vector<bool> byMaterial;     ///< For each surface: its material, not its node, chose that layer.
    uint32_t ofEnvironment = 0;
    /// By place in Scene::lights. If there are more than the mask has channels, call fitShadowmask().
    std::map<uint32_t, MaskedLight> mixed;

    size_t count() const { return names.size() + 1; }
};

/// Follows the patterns and the scene's own marks. A pattern that matches nothing is an Error that lists the names.
LightLayers assignLayers(const Scene& scene, const LayerPatterns& patterns, bool hasEnvironment);

}  // namespace bake
