#include "bake/roles/backdrop_sky.h"

#include "bake/core/parallel.h"
#include "bake/image/equirect.h"
#include "bake/roles/detail.h"

namespace bake {
namespace {

/// A texel is then 0.7 degrees wide, about as the sun is.
constexpr int kHeight = 256;

bool glows(const Scene& scene, const Surface& surface) {
    const Material& material = scene.materials[surface.material];
    return surface.role.backdrop && material.emission != Vec3{} && !material.unlit;
}

}  // namespace

std::optional<BackdropSky> skyOfBackdrops(const Scene& scene) {
    BackdropSky sky;
    double mostPower = 0;
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        if (!glows(scene, surface)) continue;
        const double power = areaOf(surface) * luminance(scene.materials[surface.material].emission);
        if (power > mostPower) sky.surface = index;
        mostPower = std::max(mostPower, power);
    }
    if (mostPower == 0) return {};

    const Tracer backdrops(scene, Blockers::Backdrops);
    const Vec3 middle = boundsOf(scene).centre();
    sky.equirect = Image(2 * kHeight, kHeight);
    parallelFor(kHeight, [&](size_t row) {
        for (int column = 0; column < 2 * kHeight; ++column) {
            const Vec2 uv{(float(column) + 0.5f) / (2 * kHeight), (float(row) + 0.5f) / kHeight};
            Vec3& pixel = sky.equirect.at(column, int(row));
            backdrops.transmittance({middle, equirectDirection(uv)}, [&](const Hit& hit, Vec3 passed) {
                if (!glows(scene, scene.surfaces[hit.point.surface])) return;
                pixel += passed * emissionAt(scene, hit.point) * baseColorAt(scene, hit.point).w;
            });
        }
    });
    return sky;
}

}  // namespace bake
