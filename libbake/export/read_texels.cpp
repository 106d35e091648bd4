#include "bake/export/read_texels.h"

#include "bake/gltf/lightmap_places.h"

namespace bake {
namespace {

/// Marks the texels whose centres lie within `reach` of a triangle along both axes. The corners are in texels.
void markAround(const std::array<Vec2, 3>& corners, float reach, Grid<uint8_t>& read) {
    const float top = std::min({corners[0].y, corners[1].y, corners[2].y});
    const float bottom = std::max({corners[0].y, corners[1].y, corners[2].y});
    const auto firstFrom = [&](float place) {
        return int(std::clamp(std::ceil(place - 0.5f), 0.0f, float(read.width)));
    };
    for (int y = firstFrom(top - reach); y < firstFrom(bottom + reach); ++y) {
        // The triangle's extent within this row's band is that of its edges there.
        float left = INFINITY;
        float right = -INFINITY;
        for (size_t edge = 0; edge < 3; ++edge) {
            const Vec2 start = corners[edge];
            const Vec2 step = corners[(edge + 1) % 3] - start;
            const float bandTop = float(y) + 0.5f - reach;
            const float bandBottom = float(y) + 0.5f + reach;
            if (std::max(start.y, start.y + step.y) < bandTop || std::min(start.y, start.y + step.y) > bandBottom)
                continue;
            const float enters = step.y == 0 ? 0 : saturate((bandTop - start.y) / step.y);
            const float leaves = step.y == 0 ? 1 : saturate((bandBottom - start.y) / step.y);
            left = std::min({left, start.x + enters * step.x, start.x + leaves * step.x});
            right = std::max({right, start.x + enters * step.x, start.x + leaves * step.x});
        }
        for (int x = firstFrom(left - reach); x < firstFrom(right + reach); ++x) read.at(x, y) = 1;
    }
}

void markSurfaces(const Master& master, const Document& document, std::vector<Grid<uint8_t>>& pages) {
    // A texel a whole step from a lookup has no weight in it. A hundredth less leaves those out that rounding lets in.
    constexpr float kBilinearReach = 0.99f;
    const Scene& scene = master.scene;
    const std::vector<LightmapPlace> places = readLightmapPlaces(document, scene, int(pages.size()));
    for (size_t index = 0; index < scene.surfaces.size(); ++index) {
        const std::span<const Vec2> uvs = lightmapUvs(scene, scene.surfaces[index]);
        if (uvs.empty()) continue;
        Grid<uint8_t>& read = pages[size_t(places[index].page)];
        for (const Triangle& triangle : scene.surfaces[index].triangles) {
            std::array<Vec2, 3> corners;
            for (size_t corner = 0; corner < 3; ++corner)
                corners[corner] = places[index](uvs[triangle[corner]]) * float(read.width);
            if (std::isfinite(length(corners[0]) + length(corners[1]) + length(corners[2])))
                markAround(corners, kBilinearReach + float(master.baked.lightmapPadding), read);
        }
    }
}

}  // namespace

std::vector<Grid<uint8_t>> findReadTexels(const Master& master) {
    std::vector<Grid<uint8_t>> pages;
    for (const Image& light : master.staticLight) {
        const bool known = master.document.has_value();
        Grid<uint8_t> read = mapPixels(light, [&](Vec3 texel) { return uint8_t(!known || texel != Vec3{}); });
        if (const Receivers* receivers = receiversOfPage(master.baked, pages.size())) {
            for (const ReceiverRecord& record : receivers->records) read.at(record.x, record.y) = 1;
        }
        pages.push_back(std::move(read));
    }
    if (master.document && !pages.empty()) markSurfaces(master, *master.document, pages);
    return pages;
}

}  // namespace bake
