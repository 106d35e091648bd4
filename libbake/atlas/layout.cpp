#include "bake/atlas/layout.h"

#include "bake/atlas/charts.h"
#include "bake/atlas/gutters.h"
#include "bake/atlas/place_charts.h"
#include "bake/atlas/texel_density.h"
#include "bake/core/parallel.h"
#include "bake/format/error.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

constexpr float kToleratedOverlap = 1e-4f;

/// TEXCOORD_1 by corner; empty if the surface has none that is finite.
std::vector<Vec2> ownUvs(const Scene& scene, const Surface& surface) {
    const std::span<const Vec2> uvs = lightmapUvs(scene, surface);
    if (uvs.empty()) return {};
    std::vector<Vec2> corners;
    for (size_t corner = 0; corner < 3 * surface.triangles.size(); ++corner) {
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
    // Optimisers store coordinates in 12 or 14 of 16 bits, and scale them back only for the textures that use them.
    constexpr float kSqueezed = 0.2501f;
    if (!all.empty() && std::max(bounds.high.x, bounds.high.y) < kSqueezed)
        return "is squeezed into a corner of the unit square";
    return overlappingShare(all, std::clamp(size, 512, 4096)) > kToleratedOverlap ? "overlaps itself" : "";
}

AtlasLayout packedLayout(const Scene& scene, std::vector<Chart> charts, const LayoutSettings& settings,
                         Journal& journal) {
    PlacedCharts placed = placeCharts(scene, std::move(charts), settings, journal);
    journal.count("charts", double(placed.chartCount));
    return std::move(placed.layout);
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

    std::vector<Chart> charts = chartsOf(scene, own, settings);
    if (settings.mayGrow || hasRoomFor(charts.size(), settings))
        return packedLayout(scene, std::move(charts), settings, journal);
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
    const bool mayStay = lacking == scene.surfaces.end() && settings.texelsPerMetre == 0 && settings.padding == 0;
    if (mayStay && faultOfAtlas(own, settings.size).empty())
        return keptOrRepacked(scene, std::move(own), settings, journal);
    return packedLayout(scene, chartsOf(scene, own, settings), settings, journal);
}

}  // namespace

AtlasLayout layOutAtlas(const Scene& scene, const LayoutSettings& settings, Journal& journal) {
    const Stage stage(journal, "lay out atlas");
    AtlasLayout layout = chooseLayout(scene, settings, journal);
    double covered = 0;
    for (const std::vector<Vec2>& corners : layout.uvs) covered += flatArea(corners);
    journal.count("atlas_size", layout.size);
    journal.count("texels_per_metre", medianTexelsPerMetre(scene, layout));
    journal.count("atlas_pages", layout.pageCount);
    journal.count("atlas_coverage", covered / layout.pageCount);
    return layout;
}

}  // namespace bake
