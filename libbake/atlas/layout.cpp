#include "bake/atlas/layout.h"

#include "bake/atlas/charts.h"
#include "bake/atlas/gutters.h"
#include "bake/atlas/pack.h"
#include "bake/core/parallel.h"
#include "bake/format/error.h"
#include "bake/format/limits.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

constexpr float kToleratedOverlap = 1e-4f;

/// TEXCOORD_1 by corner; empty if the surface has none that is finite.
std::vector<Vec2> ownUvs(const Scene& scene, const Surface& surface) {
    const std::span<const Vec2> uvs = lightmapUvs(scene, surface);
    std::vector<Vec2> corners;
    for (size_t corner = 0; corner < 3 * surface.triangles.size() && !uvs.empty(); ++corner) {
        corners.push_back(uvs[surface.triangles[corner / 3][corner % 3]]);
        if (!(length(corners.back()) < 1e4f)) return {};
    }
    return corners;
}

/// Whether next to nothing of the surface is collapsed or doubled in `uvs`.
bool isSound(const Surface& surface, const std::vector<Vec2>& uvs) {
    if (uvs.empty()) return false;
    double collapsed = 0;
    for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
        if (signedArea(triangleAt(uvs, triangle)) == 0) collapsed += length(areaNormal(surface, triangle)) / 2;
    }
    const int resolution = std::clamp(int(16 * std::sqrt(surface.triangles.size())), 64, 2048);
    return collapsed <= 1e-3 * areaOf(surface) && overlappingShare(uvs, resolution) <= kToleratedOverlap;
}

/// Empty if the surfaces' UVs together are an atlas.
std::string faultOfAtlas(const CornerUvs& uvs, int size) {
    std::vector<Vec2> all;
    for (const std::vector<Vec2>& corners : uvs) all.insert(all.end(), corners.begin(), corners.end());
    const Rectangle bounds(all);
    if (std::min(bounds.low.x, bounds.low.y) < -1e-4f || std::max(bounds.high.x, bounds.high.y) > 1.0001f)
        return "leaves the unit square";
    return overlappingShare(all, std::clamp(size, 512, 4096)) > kToleratedOverlap ? "overlaps itself" : "";
}

Packing pack(const std::vector<Chart>& charts, const LayoutSettings& settings, Journal& journal) {
    if (settings.texelsPerMetre > 0) {
        if (auto packing = packAtDensity(charts, settings.texelsPerMetre, settings.blockSize))
            return std::move(*packing);
        throw Error("that density needs an atlas past the limit of ", kMaxAtlasSide, "; lower --texels-per-metre");
    }
    const int least = leastAtlasSize(charts.size(), settings.blockSize);
    int size = settings.size;
    // Where the smallest footprints alone would take over half of the atlas, little is left for detail.
    const int roomy = std::min(leastAtlasSize(2 * charts.size(), settings.blockSize), kMaxAtlasSide);
    if (settings.mayGrow && size < roomy) {
        journal.warn(concat("the atlas grows from ", size, " to ", roomy, " for ", charts.size(),
                            " charts; set its size to choose"));
        size = roomy;
    }
    if (auto packing = packInto(charts, size, settings.blockSize)) return std::move(*packing);
    throw Error(concat(charts.size(), " charts do not fit an atlas of ", size),
                least <= kMaxAtlasSide ? concat("; a size of ", least, " would hold them") : "; split the scene");
}

/// Triangles that are in no chart have no area. They collapse to a point on one.
CornerUvs uvsOf(const Scene& scene, const std::vector<Chart>& charts, const Packing& packing) {
    const auto uvOf = [&](size_t chart, size_t corner) {
        return (packing.placements[chart](charts[chart].corners[corner]) + Vec2{0.5f, 0.5f}) / float(packing.size);
    };
    CornerUvs uvs(scene.surfaces.size());
    for (size_t index = 0; index < charts.size(); ++index) {
        const Chart& chart = charts[index];
        std::vector<Vec2>& corners = uvs[chart.surface];
        corners.resize(3 * scene.surfaces[chart.surface].triangles.size(), uvOf(index, 0));
        for (size_t corner = 0; corner < chart.corners.size(); ++corner)
            corners[3 * chart.triangles[corner / 3] + corner % 3] = uvOf(index, corner);
    }
    for (size_t index = 0; index < uvs.size(); ++index) {
        if (scene.isBaked(scene.surfaces[index]))
            uvs[index].resize(3 * scene.surfaces[index].triangles.size(), uvOf(0, 0));
    }
    return uvs;
}

AtlasLayout packedLayout(const Scene& scene, const std::vector<Chart>& charts, const Packing& packing,
                         Journal& journal) {
    journal.count("charts", double(charts.size()));
    journal.count("texels_per_metre", packing.texelsPerMetre);
    return {packing.size, uvsOf(scene, charts, packing)};
}

void warnOfGutters(const Gutters& gutters, size_t sharedTexels, int size, Journal& journal) {
    const std::optional<int> sound = gutters.nextSoundSize(size);
    journal.warn(concat("the gutters of TEXCOORD_1 are too narrow for a size of ", size, ": charts share ",
                        sharedTexels, " texels, so light bleeds between them; ",
                        sound ? concat("a size of ", *sound, " would do") : "no size would do, so repack them"));
}

AtlasLayout keptLayout(const Scene& scene, CornerUvs own, int size, Journal& journal) {
    const std::string fault = faultOfAtlas(own, size);
    if (fault.empty()) {
        const Gutters gutters(scene, own);
        const size_t shared = gutters.sharedTexels(size);
        if (shared > 0) warnOfGutters(gutters, shared, size, journal);
    } else {
        journal.warn("TEXCOORD_1 " + fault + ", so some light will be wrong; --uv auto mends that");
    }
    return {size, std::move(own)};
}

/// For UVs that are an atlas: they stay unless their gutters are too narrow and repacking can mend that.
AtlasLayout keptOrRepacked(const Scene& scene, CornerUvs own, const LayoutSettings& settings, Journal& journal) {
    const Gutters gutters(scene, own);
    const size_t shared = gutters.sharedTexels(settings.size);
    if (shared == 0) return {settings.size, std::move(own)};

    const std::vector<Chart> charts = chartsOf(scene, own, settings);
    if (settings.mayGrow) return packedLayout(scene, charts, pack(charts, settings, journal), journal);
    if (const auto packing = packInto(charts, settings.size, settings.blockSize))
        return packedLayout(scene, charts, *packing, journal);
    warnOfGutters(gutters, shared, settings.size, journal);
    return {settings.size, std::move(own)};
}

AtlasLayout chooseLayout(const Scene& scene, const LayoutSettings& settings, Journal& journal) {
    CornerUvs own(scene.surfaces.size());
    parallelFor(own.size(), [&](size_t index) {
        if (settings.mode != UvMode::Generate) own[index] = ownUvs(scene, scene.surfaces[index]);
        if (settings.mode == UvMode::Auto && !isSound(scene.surfaces[index], own[index])) own[index].clear();
    });
    const auto lacking = std::ranges::find_if(scene.surfaces, [&](const Surface& surface) {
        return scene.isBaked(surface) && own[size_t(&surface - scene.surfaces.data())].empty();
    });
    if (settings.mode == UvMode::Keep) {
        if (lacking != scene.surfaces.end()) {
            throw Error("node '", scene.nodes[lacking->node].name, "' has no TEXCOORD_1 to keep; use --uv auto");
        }
        return keptLayout(scene, std::move(own), settings.size, journal);
    }
    if (lacking == scene.surfaces.end() && settings.texelsPerMetre == 0 && faultOfAtlas(own, settings.size).empty())
        return keptOrRepacked(scene, std::move(own), settings, journal);
    const std::vector<Chart> charts = chartsOf(scene, own, settings);
    return packedLayout(scene, charts, pack(charts, settings, journal), journal);
}

}  // namespace

AtlasLayout layOutAtlas(const Scene& scene, const LayoutSettings& settings, Journal& journal) {
    const Stage stage(journal, "lay out atlas");
    AtlasLayout layout = chooseLayout(scene, settings, journal);
    double covered = 0;
    for (const std::vector<Vec2>& corners : layout.uvs) covered += flatArea(corners);
    journal.count("atlas_size", layout.size);
    journal.count("atlas_coverage", covered);
    return layout;
}

}  // namespace bake
