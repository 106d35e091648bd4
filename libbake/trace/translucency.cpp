#include "bake/trace/translucency.h"

namespace bake {
namespace {

bool passesLight(const Scene& scene, const Material& material) {
    if (material.transmission > 0) return true;
    if (material.alphaMode != AlphaMode::Blend) return false;
    if (material.baseColor.w < 1) return true;
    const int image = material.baseColorTexture.image;
    return image >= 0 && std::ranges::any_of(scene.images[image].pixels, [](Rgba8 pixel) { return pixel[3] < 255; });
}

}  // namespace

std::vector<bool> translucentSurfaces(const Scene& scene) {
    std::vector<bool> byMaterial;
    for (const Material& material : scene.materials) byMaterial.push_back(passesLight(scene, material));
    std::vector<bool> bySurface;
    for (const Surface& surface : scene.surfaces) {
        const bool blended = scene.materials[surface.material].alphaMode == AlphaMode::Blend;
        const bool faded = blended && std::ranges::any_of(surface.colors, [](Vec4 color) { return color.w < 1; });
        bySurface.push_back(byMaterial[surface.material] || faded);
    }
    return bySurface;
}

}  // namespace bake
