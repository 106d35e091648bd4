#include "bake/pack/receivers.h"

#include "bake/pack/batches.h"

namespace bake {
namespace {

Pages layerOf(const Receivers& receivers, uint32_t light) {
    Pages layer({receivers.size}, kColorChannels);
    for (const ReceiverBatch& batch : receivers.batches) {
        const auto slot = size_t(std::ranges::find(batch.lights, light) - batch.lights.begin());
        if (slot == batch.lights.size()) continue;
        for (const ReceiverRecord& record : std::span(receivers.records).subspan(batch.first, batch.count)) {
            const Vec3 color = decodeRgbm(record.rgbm[slot]) * receivers.lights[light].range;
            const TexelIndex texel = layer.grid().indexOf({record.x, record.y});
            for (size_t channel = 0; channel < kColorChannels; ++channel)
                layer.set(texel, channel, color[int(channel)]);
        }
    }
    return layer;
}

}  // namespace

PackedReceivers packReceivers(const Image& staticLight, std::vector<SparseLayer> layers,
                              std::span<const std::string> names) {
    assert(layers.size() == names.size());
    const int size = staticLight.width;
    PackedReceivers packed{{size}, Grid<uint16_t>(size, size), staticLight};
    for (size_t light = 0; light < layers.size(); ++light) {
        packed.receivers.lights.push_back({names[light], layers[light].range});
        layers[light].forEach([&](uint32_t texel, Rgba8 rgbm) {
            packed.allOn.pixels[texel] += decodeRgbm(rgbm) * layers[light].range;
            ++packed.lightCounts.pixels[texel];
        });
    }
    for (const Vec3 color : packed.allOn.pixels)
        packed.receivers.max = std::max(packed.receivers.max, maxComponent(color));
    buildBatches(std::move(layers), packed.receivers, packed.directions);
    return packed;
}

PackedReceivers repackedToShare(const Receivers& receivers, float keep) {
    std::vector<SparseLayer> layers;
    std::vector<std::string> names;
    for (uint32_t light = 0; light < receivers.lights.size(); ++light) {
        layers.push_back(trimToShare(layerOf(receivers, light), 0, keep));
        names.push_back(receivers.lights[light].name);
    }
    PackedReceivers packed = packReceivers(Image(receivers.size, receivers.size), std::move(layers), names);
    packed.receivers.max = receivers.max;
    return packed;
}

Rgba8Image overflowPicture(const Grid<uint16_t>& lightCounts) {
    constexpr int kInOneDraw = 3;
    constexpr int kGreenForLight = 51;  // pure red at nine lights
    return mapPixels(lightCounts, [](uint16_t lights) {
        if (lights <= kInOneDraw) return Rgba8{0, 0, 0, 255};
        return Rgba8{255, uint8_t(std::max(0, 255 - kGreenForLight * (lights - kInOneDraw - 1))), 0, 255};
    });
}

}  // namespace bake
