#include "bake/atlas/pack.h"

#include "bake/core/parallel.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

constexpr int kPastLimit = kMaxAtlasSide + 1;

Piece pieceOf(const Chart& chart, Placement placement, const Spacing& spacing) {
    // A shape that fills this much of its rectangle gains nothing from being upside down.
    constexpr double kBoxyShare = 0.9;
    Piece piece{.group = chart.surface};
    for (int turns = 1; placement.quarterTurns < turns; ++placement.quarterTurns) {
        const Footprint& made = piece.turns.emplace_back(footprintOf(chart, placement, spacing));
        const bool boxy = double(made.cells) > kBoxyShare * made.width * made.height;
        turns = !boxy ? 4 : made.width != made.height ? 2 : 1;
    }
    return piece;
}

/// texels / size, with few decimals: a file spells out four of these for each instance.
float shortShare(int texels, int size) {
    // Texels. A scale's error and an offset's together stay within half of the margin that a footprint has.
    constexpr double kMostError = 0.005;
    const double share = double(texels) / size;
    double steps = 1;
    while (std::abs(std::round(share * steps) / steps - share) * size > kMostError) steps *= 10;
    return float(std::round(share * steps) / steps);
}

/// A cargo at one density: a piece for each chart, and then one for each instance that has no kept place.
class Pieces {
public:
    Pieces(const Cargo& cargo, float texelsPerMetre) : cargo_(cargo), packing_{0, texelsPerMetre} {
        const Spacing& spacing = cargo.spacing;
        for (const Chart& chart : cargo.charts) {
            const Placement& placement = packing_.placements.emplace_back(chart, texelsPerMetre);
            longest_ = std::max(longest_, std::max(placement.columns(), placement.rows()) + spacing.border());
        }
        packing_.sheets.resize(cargo.meshes.size());
        parallelFor(cargo.meshes.size(), [&](size_t mesh) {
            packing_.sheets[mesh] = sheetOf(cargo.scene, cargo.meshes[mesh], texelsPerMetre, spacing);
        });
        for (const Sheet& sheet : packing_.sheets) {
            for (const Extent extent : sheet.extents) longest_ = std::max({longest_, extent.width, extent.height});
        }
        if (longest_ > kMaxAtlasSide) return;

        pieces_.resize(cargo.charts.size());
        parallelBlocks(pieces_.size(), 8, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) pieces_[i] = pieceOf(cargo.charts[i], packing_.placements[i], spacing);
        });
        for (size_t mesh = 0; mesh < cargo.meshes.size(); ++mesh) addInstances(mesh);
        for (const Piece& piece : pieces_) cells_ += double(piece.turns[0].cells);
    }

    /// No atlas under this side can hold them.
    int leastSize() const { return std::max(longest_, int(std::sqrt(cells_)) * cargo_.spacing.blockSize); }

    std::optional<Packing> placeInto(int size) const {
        const int side = size / cargo_.spacing.blockSize;
        if (cells_ > double(side) * side) return {};
        return placeOn(PagePacker(side, 1), size);
    }

    std::optional<Packing> placeOn(PagePacker pages, int size) const {
        if (longest_ > size) return {};
        const std::optional<std::vector<Spot>> spots = pages.place(pieces_);
        if (!spots) return {};
        Packing packing = packing_;
        packing.size = size;
        packing.pageCount = pages.pageCount();
        const Spacing& spacing = cargo_.spacing;
        auto spot = spots->begin();
        for (Placement& placement : packing.placements) {
            placement.quarterTurns = spot->quarterTurns;
            placement.left = spot->left * spacing.blockSize + spacing.padding;
            placement.top = spot->top * spacing.blockSize + spacing.padding;
            packing.pages.push_back(spot->page);
            ++spot;
        }
        for (size_t mesh = 0; mesh < cargo_.meshes.size(); ++mesh) {
            std::vector<LightmapPlace>& places = packing.places.emplace_back();
            for (const InstancedMesh::Instance& instance : cargo_.meshes[mesh].instances) {
                const Extent extent = packing.sheets[mesh].extents[places.size()];
                places.push_back(instance.keptPlace ? *instance.keptPlace : placeOf(*spot++, extent, size));
            }
        }
        return packing;
    }

private:
    void addInstances(size_t mesh) {
        const std::vector<InstancedMesh::Instance>& instances = cargo_.meshes[mesh].instances;
        for (size_t index = 0; index < instances.size(); ++index) {
            if (instances[index].keptPlace) continue;
            const Extent extent = packing_.sheets[mesh].extents[index];
            const Spacing& spacing = cargo_.spacing;
            pieces_.push_back({{rectangleFootprint(spacing.cellsFor(extent.width), spacing.cellsFor(extent.height))},
                               instances[index].surfaces[0]});
        }
    }

    LightmapPlace placeOf(const Spot& spot, Extent extent, int size) const {
        const int block = cargo_.spacing.blockSize;
        return {spot.page,
                {shortShare(extent.width, size), shortShare(extent.height, size)},
                {shortShare(spot.left * block, size), shortShare(spot.top * block, size)}};
    }

    const Cargo& cargo_;
    Packing packing_;  ///< With nothing moved yet.
    std::vector<Piece> pieces_;
    double cells_ = 0;
    int longest_ = 0;  ///< In texels.
};

/// The sizes of charts, in their own unit.
struct Measures {
    double area = 0;
    double border = 0;  ///< The sum of their widths and heights.
    double longest = 0;
};

Measures measuresOf(std::span<const Chart> charts) {
    Measures all;
    for (const Chart& chart : charts) {
        const Vec2 extent = Rectangle(chart.corners).size();
        all.area += flatArea(chart.corners);
        all.border += extent.x + extent.y;
        all.longest = std::max<double>({all.longest, extent.x, extent.y});
    }
    return all;
}

Measures measuresOf(const Cargo& cargo) {
    Measures all = measuresOf(cargo.charts);
    for (const InstancedMesh& mesh : cargo.meshes) {
        const Measures one = measuresOf(mesh.charts);
        for (const InstancedMesh::Instance& instance : mesh.instances) {
            all.area += one.area * square(instance.size);
            all.border += one.border * instance.size;
            all.longest = std::max(all.longest, one.longest * instance.size);
        }
    }
    return all;
}

/// The density d at which the charts would fill the atlas. With a rim of r texels along two of its sides, a chart takes
/// area d^2 + (width + height) r d + r^2.
float densityToFill(const Cargo& cargo, int size) {
    const auto [area, border, longest] = measuresOf(cargo);
    const double rim = (cargo.spacing.blockSize + 1) / 2.0 + cargo.spacing.border();
    const double room = double(size) * size - double(cargo.chartCount()) * rim * rim;
    const double density =
        (std::sqrt(std::max(border * border * rim * rim + 4 * area * room, 0.0)) - border * rim) / (2 * area);
    const double across = std::max(size - 1.0 - cargo.spacing.border(), 1.0);
    return float(std::clamp(density, 1e-3 / longest, across / longest));
}

/// Tries sides that are multiples of `step`.
std::optional<Packing> packSmallest(const Cargo& cargo, float texelsPerMetre, int step) {
    // Each try is about 3% wider than the last.
    constexpr int kGrowth = 32;
    if (std::sqrt(measuresOf(cargo).area) * texelsPerMetre > kMaxAtlasSide) return {};
    const Pieces pieces(cargo, texelsPerMetre);
    const auto roundedUp = [step](int size) { return (size + step - 1) / step * step; };
    for (int size = roundedUp(pieces.leastSize()); size <= kMaxAtlasSide; size = roundedUp(size + size / kGrowth + 1)) {
        if (std::optional<Packing> packing = pieces.placeInto(size)) return packing;
    }
    return {};
}

/// Of the charts and their padding.
Extent extentOf(std::span<const Placement> placements, int padding) {
    Extent extent;
    for (const Placement& placement : placements) {
        const bool sideways = placement.quarterTurns % 2 == 1;
        const int right = placement.left + (sideways ? placement.rows() : placement.columns());
        const int bottom = placement.top + (sideways ? placement.columns() : placement.rows());
        extent = {std::max(extent.width, right + padding), std::max(extent.height, bottom + padding)};
    }
    return extent;
}

/// Triangles that are in no chart collapse to a point on one.
CornerUvs sheetUvs(const Scene& scene, const InstancedMesh& mesh, const Packing& packing, Extent extent) {
    const auto uvOf = [&](size_t chart, size_t corner) {
        const Vec2 texel = packing.placements[chart](mesh.charts[chart].corners[corner]);
        return Vec2{(texel.x + 0.5f) / float(extent.width), (texel.y + 0.5f) / float(extent.height)};
    };
    CornerUvs uvs;
    for (const uint32_t surface : mesh.surfaces)
        uvs.emplace_back(3 * scene.surfaces[surface].triangles.size(), uvOf(0, 0));
    for (size_t index = 0; index < mesh.charts.size(); ++index) {
        const Chart& chart = mesh.charts[index];
        const auto part = size_t(std::ranges::find(mesh.surfaces, chart.surface) - mesh.surfaces.begin());
        for (size_t corner = 0; corner < chart.corners.size(); ++corner)
            uvs[part][3 * size_t(chart.triangles[corner / 3]) + corner % 3] = uvOf(index, corner);
    }
    return uvs;
}

}  // namespace

size_t Cargo::chartCount() const {
    size_t count = charts.size();
    for (const InstancedMesh& mesh : meshes) count += mesh.charts.size() * mesh.instances.size();
    return count;
}

size_t mostCharts(int size, const Spacing& spacing) {
    const auto across = size_t(size / spacing.blockSize / spacing.cellsFor(2 + spacing.border()));
    return across * across;
}

int leastAtlasSize(size_t charts, const Spacing& spacing) {
    int size = 2;
    while (size <= kMaxAtlasSide && mostCharts(size, spacing) < charts) size *= 2;
    return size;
}

Sheet sheetOf(const Scene& scene, const InstancedMesh& mesh, float texelsPerMetre, Spacing spacing) {
    if (mesh.keptSheet) return *mesh.keptSheet;
    // Charts end at texel centres, so one texel between them is enough. Enlarged, they end anywhere, and need two.
    const bool enlarged = std::ranges::any_of(mesh.instances, [](const auto& instance) { return instance.size > 1; });
    spacing.slack = enlarged ? 1 : 0;
    const std::optional<Packing> packing =
        packSmallest({scene, mesh.charts, {}, spacing}, texelsPerMetre, spacing.blockSize);
    if (!packing) return {{}, std::vector<Extent>(mesh.instances.size(), {kPastLimit, kPastLimit})};

    const Extent least = extentOf(packing->placements, spacing.padding);
    Sheet sheet{sheetUvs(scene, mesh, *packing, least)};
    for (const InstancedMesh::Instance& instance : mesh.instances) {
        const auto scaled = [&](int texels) {
            return int(std::lround(std::min(float(texels) * instance.size, float(kPastLimit))));
        };
        sheet.extents.push_back({scaled(least.width), scaled(least.height)});
    }
    return sheet;
}

std::optional<Packing> packInto(const Cargo& cargo, int size) {
    if (cargo.chartCount() > mostCharts(size, cargo.spacing)) return {};
    std::optional<Packing> best;
    const auto fits = [&](float density) {
        std::optional<Packing> packing = Pieces(cargo, density).placeInto(size);
        if (!packing) return false;
        best = std::move(packing);
        return true;
    };
    // The density falls in ever longer steps until the charts fit, and a bisection then wins some of it back.
    constexpr int kMostFalls = 8, kMostBisections = 4;
    constexpr float kFirstShare = 0.95f, kFirstStep = 0.94f, kCloseEnough = 1.01f;
    float tooDense = densityToFill(cargo, size);
    float density = tooDense * kFirstShare;
    float step = kFirstStep;
    for (int falls = 0; !fits(density); ++falls) {
        if (falls == kMostFalls) return fits(0) ? best : std::nullopt;
        tooDense = density;
        density *= step;
        step *= step;
    }
    for (int tries = 0; tries < kMostBisections && tooDense > kCloseEnough * density; ++tries) {
        const float middle = (density + tooDense) / 2;
        if (fits(middle)) {
            density = middle;
        } else {
            tooDense = middle;
        }
    }
    return best;
}

std::optional<Packing> packAtDensity(const Cargo& cargo, float texelsPerMetre) {
    return packSmallest(cargo, texelsPerMetre, 4);
}

std::optional<Packing> packOnPages(const Cargo& cargo, float texelsPerMetre, int size, PagePacker pages) {
    if (measuresOf(cargo).area * texelsPerMetre * texelsPerMetre > double(kMaxImagePixels)) return {};
    return Pieces(cargo, texelsPerMetre).placeOn(std::move(pages), size);
}

}  // namespace bake
