#include "bake/export/godot_matte.h"

#include <atomic>

#include "bake/core/harmonics.h"

namespace bake {
namespace {

/// A dielectric mirrors about a twentieth of the sky, and a middling one scatters a third of its light. Where that
/// light is this share of what the open sky would give, the false reflection adds more than half to the picture.
constexpr float kShelteredLight = 0.25f;
/// Things in the open have sheltered texels too: a crate's bottom is a sixth of it.
constexpr double kMostShelteredShare = 0.25;

struct TexelCounts {
    std::atomic<size_t> all = 0;
    std::atomic<size_t> sheltered = 0;
};

}  // namespace

std::vector<bool> chooseMatteMaterials(const Master& master, const AtlasLayout& layout, const FlatLight& light) {
    const Scene& scene = master.scene;
    std::vector<bool> matte(scene.materials.size());
    if (master.baked.reflections) return matte;

    const bool hasSky = master.baked.environment.has_value();
    const IrradianceSh sky = hasSky ? windowed(master.baked.environment->sh) : IrradianceSh{};
    std::vector<TexelCounts> counts(scene.materials.size());
    forEachTexel(scene, layout, [&](size_t page, const TexelPoints& texel) {
        const SurfacePoint& point = texel.points[0];
        const float open = luminance(evaluateSh(sky, normalAt(scene, point)));
        const float baked = luminance(light.pages[page].at(texel.x, texel.y));
        TexelCounts& own = counts[scene.surfaces[point.surface].material];
        ++own.all;
        if (!hasSky || baked < kShelteredLight * open) ++own.sheltered;
    });
    for (size_t index = 0; index < matte.size(); ++index)
        matte[index] = double(counts[index].sheltered) > kMostShelteredShare * double(counts[index].all);
    return matte;
}

}  // namespace bake
