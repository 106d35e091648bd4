#include "bake/lightmap/layer_finisher.h"

#include "bake/atlas/dilate.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

/// Null if the layer gives the tile nothing.
TracedLayer* layerIn(TracedTile& tile, uint32_t layer) {
    const auto found = std::ranges::lower_bound(tile.layers, layer, {}, &TracedLayer::layer);
    return found != tile.layers.end() && found->layer == layer ? &*found : nullptr;
}

Stitcher::Numbering openTexels(const Neighbours& neighbours) {
    return [&neighbours](TexelPlace place) {
        const TexelIndex texel = neighbours.grid.indexOf(place);
        return texel != kNoTexel && neighbours.uses[texel] == Neighbours::Use::Open ? texel : kNoTexel;
    };
}

}  // namespace

LayerFinisher::LayerFinisher(TileGrid grid, std::span<const TracedTile> tiles, std::span<const SeamPoint> seams,
                             const Obstacles& obstacles, const LightmapSettings& settings)
    : neighbours_(grid, tiles, obstacles), stitcher_(seams, grid.size, openTexels(neighbours_)) {
    if (settings.denoise) denoiser_.emplace(neighbours_, settings.wideFilter);
}

Pages LayerFinisher::finish(std::span<TracedTile> tiles, uint32_t layer, size_t channels) const {
    // Its square must not overflow in the denoiser.
    constexpr float kMostNoise = 1e17f;
    std::vector<std::pair<size_t, TracedLayer*>> reached;
    for (size_t tile = 0; tile < tiles.size(); ++tile) {
        if (TracedLayer* traced = layerIn(tiles[tile], layer)) reached.emplace_back(tile, traced);
    }
    Pages light(neighbours_.grid, channels), variance(neighbours_.grid, 1);
    for (const auto& [tile, traced] : reached) {
        assert(traced->channels() == channels);
        for (size_t channel = 0; channel < channels; ++channel)
            traced->planes.addTo(traced->noisyPlane(channel), 1, light.plane(tile, channel));
        const Plane noise = variance.plane(tile, 0);
        traced->planes.addTo(traced->noisePlane(), 1, noise);
        for (float& value : noise) value = square(std::min(value, kMostNoise));
    }
    if (denoiser_) denoiser_->apply(light, std::move(variance));
    for (const auto& [tile, traced] : reached) {
        for (size_t channel = 0; channel < channels; ++channel)
            traced->planes.addTo(traced->exactPlane(channel), 1, light.plane(tile, channel));
        traced->planes = {};
    }
    fill(light);
    stitch(light);
    return light;
}

void LayerFinisher::fill(Pages& light) const {
    const auto isHeld = [&](TexelIndex texel) { return light.holds(tileOf(texel)); };
    for (const Neighbours::Fill& fill : neighbours_.fills) {
        if (!isHeld(fill.texel) && std::ranges::none_of(fill.from, isHeld)) continue;
        for (size_t channel = 0; channel < light.channels(); ++channel) {
            float sum = 0;
            for (const TexelIndex texel : fill.from) sum += light.at(texel, channel);
            if (sum != 0 || isHeld(fill.texel)) light.set(fill.texel, channel, sum / float(fill.from.size()));
        }
    }
}

void LayerFinisher::stitch(Pages& light) const {
    // A change dies away along the seams, but never quite to zero. Under this share of the largest value on any seam,
    // it is not worth a tile that the layer does not have.
    constexpr float kWorthTile = 1e-6f;
    const std::span<const TexelIndex> texels = stitcher_.texels();
    std::vector<float> values(texels.size());
    for (size_t channel = 0; channel < light.channels(); ++channel) {
        float largest = 0;
        for (size_t i = 0; i < texels.size(); ++i) {
            values[i] = light.at(texels[i], channel);
            largest = std::max(largest, std::abs(values[i]));
        }
        if (largest == 0) continue;
        stitcher_.apply(values);
        for (size_t i = 0; i < texels.size(); ++i) {
            const float value = channel < kColorChannels ? std::max(values[i], 0.0f) : values[i];
            if (light.holds(tileOf(texels[i])) || std::abs(value) > kWorthTile * largest)
                light.set(texels[i], channel, value);
        }
    }
}

void LayerFinisher::pad(Image& picture, int page) const {
    // Half of a compression block.
    constexpr int kRings = 2;
    Grid<uint8_t> used(picture.width, picture.height);
    for (int y = 0; y < picture.height; ++y) {
        for (int x = 0; x < picture.width; ++x)
            used.at(x, y) = neighbours_.uses[neighbours_.grid.indexOf({x, y, page})] != Neighbours::Use::None;
    }
    dilate(picture, used.pixels, kRings, [](size_t, size_t) { return true; });
}

Pages totalLuminance(TileGrid grid, std::span<const TracedTile> tiles, size_t layers) {
    const Vec3 weights{luminance({1, 0, 0}), luminance({0, 1, 0}), luminance({0, 0, 1})};
    Pages total(grid, 1);
    parallelFor(tiles.size(), [&](size_t tile) {
        for (const TracedLayer& traced : tiles[tile].layers) {
            if (traced.layer >= layers) break;
            for (size_t channel = 0; channel < kColorChannels; ++channel) {
                traced.planes.addTo(traced.exactPlane(channel), weights[int(channel)], total.plane(tile, 0));
                traced.planes.addTo(traced.noisyPlane(channel), weights[int(channel)], total.plane(tile, 0));
            }
        }
    });
    return total;
}

}  // namespace bake
