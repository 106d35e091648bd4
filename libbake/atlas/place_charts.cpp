#include "bake/atlas/place_charts.h"

#include "bake/atlas/fit_to_page.h"
#include "bake/atlas/keep_places.h"
#include "bake/format/error.h"
#include "bake/format/lightmap_pages.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

Spacing spacingOf(const LayoutSettings& settings) { return {settings.blockSize, settings.padding}; }

int mostPages(const LayoutSettings& settings) {
    if (settings.pageSize == 0) return 1;
    const int64_t texels = int64_t{settings.pageSize} * settings.pageSize;
    return int(std::min<int64_t>(kMaxAtlasPages, kMaxImagePixels / texels));
}

/// Everything that needs a place.
struct Contents {
    std::vector<Chart> charts;
    std::vector<InstancedMesh> meshes;
    std::vector<KeptChart> kept;
};

Contents contentsOf(const Scene& scene, std::vector<Chart> charts, const LayoutSettings& settings, Journal& journal) {
    const PageFit fit{settings.pageSize, settings.texelsPerMetre, spacingOf(settings)};
    std::vector<InstancedMesh> meshes = findInstancedMeshes(scene, charts, settings.meshOfNode);
    if (fit.pageSize > 0) unshareOversized(scene, meshes, fit, journal);
    removeChartsOf(meshes, charts);
    if (fit.pageSize > 0) charts = cutToPages(scene, std::move(charts), fit, journal);
    return {std::move(charts), std::move(meshes)};
}

/// Collects the triangles' places.
class LayoutBuilder {
public:
    LayoutBuilder(const Scene& scene, const Packing& packing, int padding)
        : scene_(scene), layout_{.size = packing.size, .pageCount = packing.pageCount, .padding = padding} {
        for (const Surface& surface : scene.surfaces) {
            const size_t triangles = scene.isBaked(surface) ? surface.triangles.size() : 0;
            layout_.uvs.emplace_back(3 * triangles);
            layout_.pages.emplace_back(triangles, kNoPage);
        }
    }

    void add(const Chart& chart, const Placement& placement, int page) {
        for (size_t i = 0; i < chart.triangles.size(); ++i) {
            std::array<Vec2, 3> uvs;
            for (size_t corner = 0; corner < 3; ++corner)
                uvs[corner] = (placement(chart.corners[3 * i + corner]) + Vec2{0.5f, 0.5f}) / float(layout_.size);
            set({chart.surface, chart.triangles[i]}, uvs, page);
        }
    }

    void add(const KeptChart& chart) {
        for (size_t i = 0; i < chart.triangles.size(); ++i)
            set(chart.triangles[i], triangleAt(chart.uvs, i), chart.page);
    }

    void add(const InstancedMesh& mesh, const Sheet& sheet, std::span<const LightmapPlace> places) {
        SharedMesh& shared = layout_.sharedMeshes.emplace_back(SharedMesh{mesh.surfaces, sheet.uvs});
        for (size_t index = 0; index < places.size(); ++index) {
            const InstancedMesh::Instance& instance = mesh.instances[index];
            shared.instances.push_back({instance.node, places[index]});
            for (size_t part = 0; part < mesh.surfaces.size(); ++part) {
                const uint32_t surface = instance.surfaces[part];
                std::vector<Vec2> uvs =
                    inCornerOrderOf(scene_.surfaces[surface], scene_.surfaces[mesh.surfaces[part]], sheet.uvs[part]);
                std::ranges::transform(uvs, uvs.begin(), places[index]);
                for (uint32_t triangle = 0; triangle < uvs.size() / 3; ++triangle)
                    set({surface, triangle}, triangleAt(uvs, triangle), places[index].page);
            }
        }
        // The instance whose charts stand for all may itself have got a mesh of its own.
        const std::vector<uint32_t>& first = mesh.instances[0].surfaces;
        for (size_t part = 0; part < first.size(); ++part) {
            shared.uvs[part] = inCornerOrderOf(scene_.surfaces[first[part]], scene_.surfaces[mesh.surfaces[part]],
                                               std::move(shared.uvs[part]));
        }
        shared.surfaces = first;
    }

    /// Triangles that are in no chart have no area. They collapse to a point on one, of their own surface if it can be.
    AtlasLayout finish() && {
        for (uint32_t surface = 0; surface < layout_.pages.size(); ++surface) {
            const std::vector<uint16_t>& pages = layout_.pages[surface];
            const auto placed = std::ranges::find_if(pages, [](uint16_t page) { return page != kNoPage; });
            const TriangleId host =
                placed != pages.end() ? TriangleId{surface, uint32_t(placed - pages.begin())} : firstPlaced_;
            const Vec2 uv = layout_.uvs[host.surface][3 * size_t(host.triangle)];
            for (uint32_t triangle = 0; triangle < pages.size(); ++triangle) {
                if (pages[triangle] == kNoPage)
                    set({surface, triangle}, std::array{uv, uv, uv}, layout_.pages[host.surface][host.triangle]);
            }
        }
        return std::move(layout_);
    }

private:
    static constexpr uint16_t kNoPage = UINT16_MAX;

    void set(TriangleId id, FlatTriangle uvs, int page) {
        std::ranges::copy(uvs, &layout_.uvs[id.surface][3 * size_t(id.triangle)]);
        layout_.pages[id.surface][id.triangle] = uint16_t(page);
        if (!firstPlaced_) firstPlaced_ = id;
    }

    const Scene& scene_;
    AtlasLayout layout_;
    TriangleId firstPlaced_;
};

Cargo cargoOf(const Scene& scene, const Contents& contents, const LayoutSettings& settings) {
    return {scene, contents.charts, contents.meshes, spacingOf(settings)};
}

PlacedCharts resultOf(const Contents& contents, const Cargo& cargo, const Packing& packing) {
    LayoutBuilder builder(cargo.scene, packing, cargo.spacing.padding);
    for (size_t i = 0; i < contents.charts.size(); ++i)
        builder.add(contents.charts[i], packing.placements[i], packing.pages[i]);
    for (size_t i = 0; i < contents.meshes.size(); ++i)
        builder.add(contents.meshes[i], packing.sheets[i], packing.places[i]);
    for (const KeptChart& chart : contents.kept) builder.add(chart);
    return {std::move(builder).finish(), cargo.chartCount() + contents.kept.size()};
}

Packing packToSize(const Cargo& cargo, const LayoutSettings& settings, Journal& journal) {
    const size_t charts = cargo.chartCount();
    int size = settings.size;
    // Where the smallest footprints alone would take over half of the atlas, little is left for detail.
    const int roomy = std::min(leastAtlasSize(2 * charts, cargo.spacing), kMaxAtlasSide);
    if (settings.mayGrow && size < roomy) size = roomy;
    std::optional<Packing> packing = packInto(cargo, size);
    // The rectangles of instances take more than their charts alone.
    while (!packing && settings.mayGrow && 2 * size <= kMaxAtlasSide) {
        size *= 2;
        packing = packInto(cargo, size);
    }
    if (!packing) {
        const int least = leastAtlasSize(charts, cargo.spacing);
        const bool known = cargo.meshes.empty() && least > size;
        throw Error(concat(charts), " charts do not fit an atlas of ", size,
                    least > kMaxAtlasSide ? "; split the scene"
                    : known               ? concat("; a size of ", least, " would hold them")
                                          : "; raise the size");
    }
    if (size != settings.size) {
        journal.warn(concat("the atlas grows from ", settings.size, " to ", size, " for ", charts,
                            " charts; set its size to choose"));
    }
    return std::move(*packing);
}

Packing packAfresh(const Cargo& cargo, const LayoutSettings& settings, Journal& journal) {
    if (settings.pageSize > 0) {
        const PagePacker pages(settings.pageSize / settings.blockSize, mostPages(settings));
        std::optional<Packing> packing = packOnPages(cargo, settings.texelsPerMetre, settings.pageSize, pages);
        if (packing) return std::move(*packing);
        throw Error("that density needs more than the limit of ", mostPages(settings), " pages of ", settings.pageSize,
                    "; lower it");
    }
    if (settings.texelsPerMetre == 0) return packToSize(cargo, settings, journal);
    if (std::optional<Packing> packing = packAtDensity(cargo, settings.texelsPerMetre)) return std::move(*packing);
    throw Error("that density needs an atlas past the limit of ", kMaxAtlasSide, "; lower --texels-per-metre");
}

/// Why no place of the earlier atlas can be kept. Empty if they can.
std::string obstacleToKeeping(const EarlierAtlas& earlier, const LayoutSettings& settings) {
    const bool sized = settings.texelsPerMetre == 0 && !settings.mayGrow;
    const int size = settings.pageSize > 0 ? settings.pageSize : sized ? settings.size : earlier.size;
    if (size != earlier.size) return concat("the earlier atlas has a size of ", earlier.size, ", not ", size);
    if (earlier.pageCount > mostPages(settings)) return concat("the earlier atlas has ", earlier.pageCount, " pages");
    if (earlier.padding < settings.padding) return concat("the earlier atlas has a padding of only ", earlier.padding);
    return {};
}

void warnOfFreshStart(const std::string& reason, Journal& journal) {
    journal.warn("no chart keeps its place: " + reason);
}

/// None, after a warning, if the layout has to be made afresh.
std::optional<PlacedCharts> placeAroundKept(const Scene& scene, Contents contents, const PlaceKeeper& keeper,
                                            float density, const LayoutSettings& settings, Journal& journal) {
    // What changed gives up density until it fits the room that is left, and a loss that could show is a warning.
    constexpr float kShares[] = {1, 0.95f, 0.9f, 0.85f, 0.8f, 0.7f, 0.6f, 0.5f};
    constexpr float kUnnoticedShare = 0.8f;
    const int size = settings.earlier->size;
    PagePacker pages(size / settings.blockSize, mostPages(settings));
    contents.kept = keeper.keepCharts(contents.charts, density, pages);
    size_t keptCount = contents.kept.size();
    for (InstancedMesh& mesh : contents.meshes) {
        keeper.keepInstances(mesh, density, pages);
        for (const auto& instance : mesh.instances) keptCount += instance.keptPlace ? mesh.charts.size() : 0;
    }
    if (keptCount == 0) {
        warnOfFreshStart("all have changed their shape or their density", journal);
        return {};
    }

    const Cargo cargo = cargoOf(scene, contents, settings);
    for (const float share : kShares) {
        std::optional<Packing> packing = packOnPages(cargo, share * density, size, pages);
        if (!packing) continue;
        if (share < kUnnoticedShare) {
            journal.warn(concat("the charts that changed get only ", std::lround(100 * share),
                                "% of their texels per metre, to fit among those that keep their places"));
        }
        journal.count("kept_charts", double(keptCount));
        return resultOf(contents, cargo, *packing);
    }
    warnOfFreshStart("the earlier atlas has no room for those that changed", journal);
    return {};
}

}  // namespace

PlacedCharts placeCharts(const Scene& scene, std::vector<Chart> charts, const LayoutSettings& settings,
                         Journal& journal) {
    if (settings.pageSize > 0 && settings.texelsPerMetre <= 0) throw Error("pages need a number of texels per metre");
    if (settings.pageSize > 0 && settings.pageSize < leastAtlasSize(1, spacingOf(settings)))
        throw Error("a padding of ", settings.padding, " leaves no room on a page of ", settings.pageSize);

    std::optional<PlaceKeeper> keeper;
    std::optional<float> density;
    if (settings.earlier != nullptr) {
        journal.count("kept_charts", 0);
        std::string obstacle = obstacleToKeeping(*settings.earlier, settings);
        if (obstacle.empty()) {
            keeper.emplace(scene, *settings.earlier, spacingOf(settings));
            density = settings.texelsPerMetre > 0 ? settings.texelsPerMetre : keeper->earlierDensity(charts);
            if (!density) obstacle = "none of them is in the earlier atlas";
        }
        if (!obstacle.empty()) warnOfFreshStart(obstacle, journal);
    }

    const Contents contents = contentsOf(scene, std::move(charts), settings, journal);
    if (keeper && density) {
        std::optional<PlacedCharts> placed = placeAroundKept(scene, contents, *keeper, *density, settings, journal);
        if (placed) return std::move(*placed);
    }
    const Cargo cargo = cargoOf(scene, contents, settings);
    return resultOf(contents, cargo, packAfresh(cargo, settings, journal));
}

bool hasRoomFor(size_t charts, const LayoutSettings& settings) {
    return charts <= mostCharts(settings.size, spacingOf(settings));
}

}  // namespace bake
