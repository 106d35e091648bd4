#include "bake/live/quick_tiles.h"

#include "bake/core/parallel.h"
#include "bake/lightmap/direction_pages.h"
#include "bake/pack/pool.h"

namespace bake {
namespace {

static_assert(kTileSide == kTileSize, "a tile that is traced is a tile that is drawn");

/// Samples along a patch of a tile that lies in one chart. A sketch has three sites along it.
constexpr int kSmoothLightSide = 8, kSmoothDirectionSide = 4;
/// Light under this share of its tile's brightest is stored in even steps, and not in even ratios.
constexpr float kFloorOfTileMax = 1.0f / 256;
/// Of the image's maximum. Dimmer tiles are left out, since a record's lowest base is 2^-64.
constexpr float kNegligible = 1e-14f;

struct TilePatch {
    uint32_t layer = 0;
    PatchRange range;
    PatchSamples light, direction;
};

float peakOf(const Pages& layer, size_t tile) {
    float peak = 0;
    for (size_t channel = 0; layer.holds(tile) && channel < kColorChannels; ++channel)
        peak = std::max(peak, std::ranges::max(layer.plane(tile, channel)));
    return peak;
}

/// Each sample is `valueAt(texel)` for the texel that is nearest to it. The outermost lie on the outermost texels.
template <class ValueAt>
PatchSamples sampled(size_t tile, int side, const ValueAt& valueAt) {
    const auto nearest = [side](int sample) {
        return size_t((2 * sample * (kTileSide - 1) + side - 1) / (2 * (side - 1)));
    };
    PatchSamples patch{side};
    patch.samples.reserve(size_t(side) * size_t(side));
    for (int row = 0; row < side; ++row) {
        for (int column = 0; column < side; ++column)
            patch.samples.push_back(valueAt(tile * kTileTexels + nearest(row) * kTileSide + nearest(column)));
    }
    return patch;
}

/// Turns shares of the image's maximum into the t of PatchRange: share = base (2^(t span) - 1).
PatchRange encodeLight(PatchSamples& patch) {
    Box shares;
    for (const Vec4 sample : patch.samples) shares.add(sample.xyz());
    PatchRange range{.fromZero = true};
    Vec3 base;
    Vec3 octaves;
    for (int channel = 0; channel < 3; ++channel) {
        const float floor = std::max({shares.low[channel], kFloorOfTileMax * maxComponent(shares.high), kNegligible});
        const int low = std::clamp(int(-std::log2(floor) * PatchRange::kLowSteps), 0, PatchRange::kMaxLow);
        base[channel] = std::exp2(-float(low) / PatchRange::kLowSteps);
        const int span = 1 + int(std::log2(1 + shares.high[channel] / base[channel]) * PatchRange::kSpanSteps);
        octaves[channel] = float(span) / PatchRange::kSpanSteps;
        range.low[size_t(channel)] = low;
        range.span[size_t(channel)] = span;
    }
    for (Vec4& sample : patch.samples) {
        const auto encoded = [&](int channel) {
            return std::log2(1 + sample.xyz()[channel] / base[channel]) / octaves[channel];
        };
        sample = {encoded(0), encoded(1), encoded(2), 1};
    }
    return range;
}

Vec4 sampleOf(Rgba8 bytes) {
    return Vec4{float(bytes[0]), float(bytes[1]), float(bytes[2]), float(bytes[3])} * (1.0f / 255);
}

TilePatch sketchedPatch(const SketchedPage& sketch, uint32_t layer, size_t tile, float max) {
    const Pages& light = sketch.layers[layer];
    const std::vector<uint32_t>& charts = sketch.sites[tile].charts;
    const bool smooth = std::ranges::count(charts, charts[0]) == ptrdiff_t(charts.size());
    TilePatch patch{layer};
    patch.light = sampled(tile, smooth ? kSmoothLightSide : kTileSide, [&](TexelIndex texel) {
        const Vec3 share = light.colorAt(texel) / max;
        return Vec4{saturate(share.x), saturate(share.y), saturate(share.z), 1};
    });
    patch.range = encodeLight(patch.light);
    if (light.channels() == kDirectionalChannels) {
        patch.direction = sampled(tile, smooth ? kSmoothDirectionSide : kTileSide,
                                  [&](TexelIndex texel) { return sampleOf(directionAt(light, texel)); });
    }
    return patch;
}

/// From a pool of Rgb8 or of Rgba8Unorm.
PatchSamples copied(const Texture& pool, const PatchPlace& place) {
    const size_t channels = pool.format == PixelFormat::Rgb8 ? 3 : 4;
    PatchSamples patch{place.side};
    patch.samples.reserve(size_t(place.side) * size_t(place.side));
    for (int y = place.y; y < place.y + place.side; ++y) {
        const size_t row = (size_t(place.sheet) * size_t(pool.shape.height) + size_t(y)) * size_t(pool.shape.width);
        for (int x = place.x; x < place.x + place.side; ++x) {
            const uint8_t* bytes = &pool.levels[0][(row + size_t(x)) * channels];
            patch.samples.push_back(sampleOf({bytes[0], bytes[1], bytes[2], channels == 4 ? bytes[3] : uint8_t{255}}));
        }
    }
    return patch;
}

/// `lowering` is how many of PatchRange's steps the new image's maximum lies above the earlier one's.
TilePatch keptPatch(const TiledImage& earlier, const TileRecord& record, int lowering) {
    TilePatch patch{record.layer(), record.range(), copied(earlier.lightPool, record.light())};
    for (int& low : patch.range.low) low = std::min(low + lowering, PatchRange::kMaxLow);
    if (earlier.directionPool) patch.direction = copied(*earlier.directionPool, record.direction());
    return patch;
}

struct Scale {
    float max = 0;
    int lowering = 0;
};

/// A maximum that no texel passes with every light on, and that lies a whole number of steps above the earlier one.
Scale scaleFor(const SketchedPage& sketch, const TiledImage* earlier) {
    const size_t tiles = sketch.layers[0].grid().tilesOnPage();
    std::vector<float> peaks(tiles);
    parallelFor(tiles, [&](size_t tile) {
        for (const Pages& layer : sketch.layers) peaks[tile] += peakOf(layer, size_t(sketch.page) * tiles + tile);
    });
    const float added = std::ranges::max(peaks);
    if (earlier == nullptr || earlier->max == 0) return {std::isnormal(added) ? added : 0};
    const float steps = std::ceil(std::log2(1 + added / earlier->max) * PatchRange::kLowSteps);
    const int lowering = int(std::min(float(PatchRange::kMaxLow), steps));
    return {earlier->max * std::exp2(float(lowering) / PatchRange::kLowSteps), lowering};
}

PoolBuilder::Pool poolOf(std::span<TilePatch> patches, PatchSamples TilePatch::*member, PixelFormat format) {
    std::vector<PatchSamples> samples;
    samples.reserve(patches.size());
    for (TilePatch& patch : patches) samples.push_back(std::move(patch.*member));
    PoolBuilder builder(format);
    builder.add(samples);
    return builder.finish();
}

void storePatches(std::vector<std::vector<TilePatch>> byTile, bool directional, TiledImage& image) {
    image.firstRecords = {0};
    for (const std::vector<TilePatch>& tile : byTile)
        image.firstRecords.push_back(image.firstRecords.back() + uint32_t(tile.size()));
    std::vector<TilePatch> patches = joined(std::move(byTile));
    PoolBuilder::Pool light = poolOf(patches, &TilePatch::light, PixelFormat::Rgb8);
    image.lightPool = std::move(light.texture);
    PoolBuilder::Pool directions{.places = std::vector<PatchPlace>(patches.size())};
    if (directional) {
        directions = poolOf(patches, &TilePatch::direction, PixelFormat::Rgba8Unorm);
        image.directionPool = std::move(directions.texture);
    }
    for (size_t index = 0; index < patches.size(); ++index) {
        const TilePatch& patch = patches[index];
        image.records.push_back(
            TileRecord::of(patch.layer, patch.range, light.places[index], directions.places[index]));
    }
}

}  // namespace

TiledImage quickTiles(const SketchedPage& sketch, const std::vector<bool>& touched, const TiledImage* earlier) {
    const TileGrid& grid = sketch.layers[0].grid();
    const Scale scale = scaleFor(sketch, earlier);
    std::vector<std::vector<TilePatch>> byTile(grid.tilesOnPage());
    parallelFor(byTile.size(), [&](size_t onPage) {
        const size_t tile = size_t(sketch.page) * byTile.size() + onPage;
        std::vector<TilePatch>& patches = byTile[onPage];
        for (uint32_t layer = 0; layer < sketch.layers.size() && scale.max > 0; ++layer) {
            if (peakOf(sketch.layers[layer], tile) > kNegligible * scale.max)
                patches.push_back(sketchedPatch(sketch, layer, tile, scale.max));
        }
        if (earlier == nullptr) return;
        for (const TileRecord& record : earlier->recordsOf(onPage)) {
            if (!touched[record.layer()]) patches.push_back(keptPatch(*earlier, record, scale.lowering));
        }
        std::ranges::sort(patches, {}, &TilePatch::layer);
    });
    TiledImage image{grid.size, grid.size, scale.max};
    storePatches(std::move(byTile), sketch.layers[0].channels() == kDirectionalChannels, image);
    return image;
}

}  // namespace bake
