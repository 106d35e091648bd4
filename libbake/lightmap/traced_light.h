// What tracing finds, before any filtering. A shard is a part of it.
#pragma once

#include <bit>

#include "bake/format/probes.h"
#include "bake/scene/surface_point.h"

namespace bake {

/// Three 13-bit mantissas and the exponent of the largest: half the memory of floats, within 0.01% of that channel.
class PackedColor {
public:
    PackedColor() = default;
    explicit PackedColor(Vec3 color) {
        const uint64_t exponent = std::bit_cast<uint32_t>(maxComponent(color) * 1.0002f) >> 23;
        if (exponent < 16 || exponent > 254) return;
        const Vec3 digits = max(color, Vec3{}) * std::bit_cast<float>(uint32_t(266 - exponent) << 23) + Vec3::all(0.5f);
        const uint64_t bits = uint64_t(digits.x) | uint64_t(digits.y) << 13 | uint64_t(digits.z) << 26 | exponent << 39;
        words_ = {uint16_t(bits), uint16_t(bits >> 16), uint16_t(bits >> 32)};
    }

    Vec3 unpacked() const {
        const uint64_t bits = words_[0] | uint64_t{words_[1]} << 16 | uint64_t{words_[2]} << 32;
        const auto exponent = uint32_t(bits >> 39 & 255);
        const Vec3 digits{float(int(bits & 8191)), float(int(bits >> 13 & 8191)), float(int(bits >> 26 & 8191))};
        return exponent < 16 ? Vec3{} : digits * std::bit_cast<float>((exponent - 12) << 23);
    }

private:
    std::array<uint16_t, 3> words_{};
};

struct TexelLight {
    PackedColor sharp, gathered;
    uint16_t noiseBits = 0;  ///< The upper half of a float: the error that the luminance of `gathered` seems to have.

    float noise() const { return std::bit_cast<float>(uint32_t{noiseBits} << 16); }
};

struct TracedTexel {
    SurfacePoint point;  ///< Stands for the texel when it is compared with its neighbours.
    uint32_t chart = 0;
    uint16_t x = 0, y = 0;
    uint16_t backShare = 0;  ///< Gathered::backShare, in 255ths.
    uint16_t moved = 0;      ///< 1 if its centre is buried, and it holds the light of the part that is not.
};

struct TracedTile {
    std::vector<TracedTexel> texels;
    std::vector<std::vector<TexelLight>> layers;  ///< Empty where a layer gives the tile nothing.
};

struct TracedProbe {
    std::vector<IrradianceSh> layers;  ///< Each layer without the direct part of key lights; then that part of each.
    bool buried = false;
};

/// Takes tiles and probes by a hash of their numbers, which spreads the hard parts of a scene evenly.
struct Shard {
    size_t index = 0, count = 1;

    bool owns(size_t item) const { return mixBits(item) % count == index; }
};

/// Tiles and probes of other shards are empty.
struct TracedLight {
    std::vector<TracedTile> tiles;
    std::vector<TracedProbe> probes;
};

}  // namespace bake
