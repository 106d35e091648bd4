// All that there is to show of a baked folder, or of a device export.
#pragma once

#include <map>

#include "bake/core/files.h"
#include "bake/format/device_export.h"
#include "bake/format/shadowmask.h"
#include "bake/runtime/shadow_splits.h"
#include "bake/scene/lightmap_place.h"

namespace bake {

class Document;

struct StageSet {
    BakedFolder baked;  ///< For an export, only its outline: see outlineOf().
    Scene scene;
    std::vector<Bytes> imageFiles;     ///< Scene::images as they were stored.
    std::vector<Rgba8Image> overflow;  ///< For each page of the lightmap. Any may be empty or missing.
    bool sphereGrid = false;
    std::vector<LightmapPlace> places;      ///< For each surface. Those past its end have the default.
    std::map<uint32_t, MaskedLight> masks;  ///< The mixed lights, by their nodes.
    std::optional<DeviceExport> exported;
    std::vector<Journal::Decision> roles;  ///< What the nodes of the scene are taken to be.

    LightmapPlace placeOf(size_t surface) const { return surface < places.size() ? places[surface] : LightmapPlace(); }
    /// One black pixel if there is none.
    Rgba8Image overflowOf(size_t page) const;

    /// Of the dynamic lights.
    std::vector<std::string> lightNames() const;
    /// The dynamic light that a surface's emission or a light belongs to, or -1.
    int switchOf(const Surface& surface) const;
    int switchOf(const Light& light) const;
    int skySwitch() const;

    /// The scene's lights, and last the sun if one was extracted from the environment. Its node does not exist.
    std::vector<Light> allLights() const;
    /// Those of allLights() whose direct light the shaders draw: on everything, or a mixed one on lightmapped surfaces.
    std::vector<Light> realtimeLights() const;
    /// Null unless the light is mixed.
    const MaskedLight* maskOf(const Light& light) const;
    std::vector<ShadowSphere> shadowSpheres() const;
};

/// The folder may be a device export. One with no scene.glb gets a grid of spheres: metals above and dielectrics
/// below, rougher to the right. The sky that a lightmap bake left stands in for a missing environment and FGD table.
/// Probes are moved to the scene's own origin. Throws an Error if there is nothing to show.
StageSet readStageSet(const Path& folder, Journal& journal);

/// For a bake that is in memory: replaces the set's lighting with an export, whose probes are in the file's world.
void setExport(StageSet& set, DeviceExport exported);
/// Gives a set that has its lighting, and no scene yet, the scene that was baked with it.
void addScene(StageSet& set, Document document, Journal& journal);

/// Adds a matte white sphere at each probe, lit by the probes.
void addProbeSpheres(StageSet& set);

}  // namespace bake
