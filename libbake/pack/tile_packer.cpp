#include "bake/pack/tile_packer.h"

#include <numeric>

#include "bake/core/parallel.h"

namespace bake {
namespace {

/// In octaves, in which light is fitted: 1% and 6%. Most tiles lie far within it, so a layer is about 0.3% off.
constexpr FitTolerance kLightTolerance{0.015f, 0.085f};
/// ETC2 adds an error of its own, which grows with the range that one block of a small patch spans: 0.6% and 4%.
constexpr FitTolerance kEtc2LightTolerance{0.009f, 0.06f};
/// In a DirectionTexel's bytes over 255, which is half of the lean. A normal tilted by 20 degrees then gets light that
/// is under 1% off in the mean.
constexpr FitTolerance kDirectionTolerance{0.012f, 0.08f};

/// An eye sees errors against the light around them, but not below a floor. That is a share of the layer's mean, small
/// enough for a dim room that shares a tile with a bright one. A tile that is dim all over has a lower floor of its
/// own, since an eye may adapt to it.
constexpr float kFloorOfLayerMean = 0.005f, kFloorOfTileMean = 0.1f;
/// A channel below this share of the brightest one shows no error of its own.
constexpr float kFloorOfBrightestChannel = 0.05f;
/// A tile's range is at most 15.75 octaves, and a fit may overshoot.
constexpr float kFloorOfTileMax = 1.0f / (1 << 14);
/// Of the image's maximum. Dimmer tiles are left out, since a record's lowest base is 2^-64.
constexpr float kNegligible = 1e-14f;

struct TileLevels {
    Vec3 least = Vec3::all(INFINITY);
    float most = 0;
    float dimmest = INFINITY;  ///< The least of any texel's brightest channel.
    float sum = 0;             ///< Of the brightest channels.
};

TileLevels levelsOf(const TileLayer::Tile& tile, const TileMask& matters, float unit) {
    TileLevels levels;
    for (size_t texel = 0; texel < kTexelsInTile; ++texel) {
        if (!matters[texel]) continue;
        const Vec3 light = tile.light[texel] / unit;
        levels.least = min(levels.least, light);
        levels.most = std::max(levels.most, maxComponent(light));
        levels.dimmest = std::min(levels.dimmest, maxComponent(light));
        levels.sum += maxComponent(light);
    }
    return levels;
}

/// The `low` of a PatchRange whose base is at most 2^octave.
int lowBelow(float octave) {
    return std::clamp(int(std::ceil(-octave * PatchRange::kLowSteps)), 0, PatchRange::kMaxLow);
}

float octaveOfLow(int low) { return -float(low) / PatchRange::kLowSteps; }

struct LightPatch {
    PatchRange range;
    PatchSamples samples;
};

/// Gives the range the lows that it lacks and its spans, and turns the samples from octaves into shares of it.
void fitRange(LightPatch& patch) {
    Box octaves;
    for (const Vec4 sample : patch.samples.samples) octaves.add(sample.xyz());
    Vec3 start, length;
    for (int channel = 0; channel < 3; ++channel) {
        int& low = patch.range.low[size_t(channel)];
        if (!patch.range.fromZero) low = lowBelow(octaves.low[channel]);
        start[channel] = octaveOfLow(low);
        const float steps = std::ceil((octaves.high[channel] - start[channel]) * PatchRange::kSpanSteps);
        patch.range.span[size_t(channel)] = std::clamp(int(steps), 0, PatchRange::kMaxSpan);
        length[channel] = float(patch.range.span[size_t(channel)]) / PatchRange::kSpanSteps;
    }
    for (Vec4& sample : patch.samples.samples) {
        Vec3 share;
        for (int channel = 0; channel < 3; ++channel) {
            if (length[channel] > 0)
                share[channel] = saturate((sample.xyz()[channel] - start[channel]) / length[channel]);
        }
        sample = {share.x, share.y, share.z, 1};
    }
}

/// Light is stored as log2(light + base), so that its error is a share of it wherever it is above the base. A tile with
/// nothing under the floor needs no base, and spends all its steps between its own least and most.
LightPatch fitLight(const TileLayer::Tile& tile, const TileMask& matters, const TileLevels& levels, float unit,
                    float layerMean, const FitTolerance& tolerance) {
    const float tileMean = levels.sum / float(matters.count());
    const float floor = std::max({std::min(kFloorOfLayerMean * layerMean, kFloorOfTileMean * tileMean),
                                  kFloorOfBrightestChannel * levels.dimmest, kFloorOfTileMax * levels.most});
    LightPatch patch;
    patch.range.fromZero = -maxComponent(-levels.least) < floor;
    Vec3 base;
    for (int channel = 0; patch.range.fromZero && channel < 3; ++channel) {
        const int low = lowBelow(std::log2(std::max(floor, levels.least[channel])));
        patch.range.low[size_t(channel)] = low;
        base[channel] = std::exp2(octaveOfLow(low));
    }
    TileValues octaves{};
    for (size_t texel = 0; texel < kTexelsInTile; ++texel) {
        if (!matters[texel]) continue;
        const Vec3 raised = tile.light[texel] / unit + base;
        octaves[texel] = {std::log2(raised.x), std::log2(raised.y), std::log2(raised.z), 0};
    }
    patch.samples = fitPatch(octaves, matters, tolerance);
    fitRange(patch);
    return patch;
}

PatchSamples fitDirections(const TileLayer::Tile& tile, TileMask matters) {
    TileValues values{};
    for (size_t texel = 0; texel < kTexelsInTile; ++texel) {
        if (tile.light[texel] == Vec3{}) matters[texel] = false;
        const auto& [x, y, z, share] = tile.directions[texel];
        values[texel] = Vec4{float(x), float(y), float(z), float(share)} * (1.0f / 255);
    }
    PatchSamples patch = fitPatch(values, matters, kDirectionTolerance);
    for (Vec4& sample : patch.samples)
        sample = {saturate(sample.x), saturate(sample.y), saturate(sample.z), saturate(sample.w)};
    return patch;
}

}  // namespace

TileLayer::TileLayer(int width, int height)
    : across_(tilesAlong(width)), placeOfTile_(size_t(across_) * size_t(tilesAlong(height)), -1) {}

void TileLayer::set(int x, int y, Vec3 light, DirectionTexel direction) {
    if (!isFinite(light) || !(maxComponent(light) > 0)) return;
    const size_t index = size_t(y / kTileSide) * size_t(across_) + size_t(x / kTileSide);
    if (placeOfTile_[index] < 0) {
        placeOfTile_[index] = int(tiles_.size());
        tiles_.emplace_back().index = index;
    }
    Tile& tile = tiles_[size_t(placeOfTile_[index])];
    const size_t texel = size_t(y % kTileSide) * kTileSide + size_t(x % kTileSide);
    tile.light[texel] = max(light, Vec3{});
    tile.directions[texel] = direction;
}

TileMask maskOfTile(const Grid<uint8_t>& read, size_t tile) {
    const auto across = size_t(tilesAlong(read.width));
    TileMask mask;
    for (size_t texel = 0; texel < kTexelsInTile; ++texel) {
        const auto x = int(tile % across * kTileSide + texel % kTileSide);
        const auto y = int(tile / across * kTileSide + texel / kTileSide);
        mask[texel] = read.contains(x, y) && read.at(x, y) != 0;
    }
    return mask;
}

TilePacker::TilePacker(const Grid<uint8_t>& read, float max, const PoolFormats& formats)
    : read_(read), max_(std::isnormal(max) ? max : 0), light_(formats.light) {
    if (formats.direction) directions_.emplace(*formats.direction);
}

void TilePacker::add(uint32_t layer, const TileLayer& light) {
    if (max_ == 0) return;
    struct Reached {
        const TileLayer::Tile* tile;
        TileMask matters;
        TileLevels levels;
    };
    std::vector<Reached> reached;
    double sum = 0;
    double texels = 0;
    for (const TileLayer::Tile& tile : light.tiles()) {
        const TileMask matters = maskOfTile(read_, tile.index);
        const TileLevels levels = levelsOf(tile, matters, max_);
        if (levels.most < kNegligible) continue;
        reached.push_back({&tile, matters, levels});
        sum += levels.sum;
        texels += double(matters.count());
    }
    std::ranges::sort(reached, {}, [](const Reached& each) { return each.tile->index; });

    const FitTolerance& tolerance = light_.format() == PixelFormat::Etc2Rgb ? kEtc2LightTolerance : kLightTolerance;
    const size_t first = entries_.size();
    entries_.resize(first + reached.size());
    std::vector<PatchSamples> lightPatches(reached.size());
    std::vector<PatchSamples> directionPatches(directions_ ? reached.size() : 0);
    parallelFor(reached.size(), [&](size_t index) {
        const auto& [tile, matters, levels] = reached[index];
        LightPatch patch = fitLight(*tile, matters, levels, max_, float(sum / texels), tolerance);
        entries_[first + index] = {tile->index, layer, patch.range};
        lightPatches[index] = std::move(patch.samples);
        if (directions_) directionPatches[index] = fitDirections(*tile, matters);
    });
    light_.add(lightPatches);
    if (directions_) directions_->add(directionPatches);
}

TiledImage TilePacker::finish() const {
    TiledImage image{read_.width, read_.height, max_};
    PoolBuilder::Pool light = light_.finish();
    image.lightPool = std::move(light.texture);
    std::vector<PatchPlace> directionPlaces(entries_.size());
    if (directions_) {
        PoolBuilder::Pool directions = directions_->finish();
        image.directionPool = std::move(directions.texture);
        directionPlaces = std::move(directions.places);
    }

    image.firstRecords.resize(image.tileCount() + 1);
    for (const Entry& entry : entries_) ++image.firstRecords[entry.tile + 1];
    std::partial_sum(image.firstRecords.begin(), image.firstRecords.end(), image.firstRecords.begin());
    std::vector<uint32_t> next = image.firstRecords;
    image.records.resize(entries_.size());
    for (size_t patch = 0; patch < entries_.size(); ++patch) {
        const Entry& entry = entries_[patch];
        image.records[next[entry.tile]] =
            TileRecord::of(entry.layer, entry.range, light.places[patch], directionPlaces[patch]);
        ++next[entry.tile];
    }
    return image;
}

}  // namespace bake
