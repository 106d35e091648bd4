// How one level of a project is baked. Whoever reads the project fills it in, by the same rules as the tools have.
#pragma once

#include "bake/format/baked_folder.h"
#include "bake/gltf/marks.h"
#include "bake/lightmap/lightmap.h"
#include "bake/roles/prepare.h"

namespace bake {

/// One step with its settings bound. Steps with the same key give the same result from the same files.
template <class Signature>
struct Step {
    std::string key;
    std::function<Signature> run;  ///< Empty if the level has no such step.
};

struct LevelRecipe {
    std::string name;
    Path scene;
    ReadSettings reading;
    std::vector<GivenMark> marks;

    Step<void(Document&, Journal&)> cones;
    Step<Environment(Journal&)> sky;              ///< What lights the scene, ...
    Step<BakedCubemap(Journal&)> cubemap, sheen;  ///< ... and what it reflects.

    /// Differs if the marks or any of the members below differ.
    std::string key;
    PrepareSettings preparation;
    LayerPatterns patterns;
    std::function<AtlasLayout(const Document&, const Scene&, Journal&)> layOut;
    std::function<LightmapSettings(int atlasSize)> settingsFor;
    PixelFormat format = PixelFormat::Rgb9e5;
    size_t reflectionProbes = 0;  ///< The most that there may be.
};

}  // namespace bake
