#include "bake/image/texel_codec.h"

#include "bake/core/parallel.h"
#include "bake/format/pixel.h"
#include "bake/image/astc.h"
#include "bake/image/etc2.h"
#include "bake/image/srgb.h"

namespace bake {
namespace {

using enum PixelFormat;
constexpr size_t kBlock = 1 << 14;

template <class Value>
void store(uint8_t* target, const Value& value) {
    std::memcpy(target, &value, sizeof value);
}

template <class Value>
Value load(const uint8_t* source) {
    Value value;
    std::memcpy(&value, source, sizeof value);
    return value;
}

void encodeTexel(Vec4 v, PixelFormat format, uint8_t* target) {
    switch (format) {
        case R8: return store(target, encodeUnorm8(v.x));
        case R16f: return store(target, encodeHalf(v.x));
        case Rgba8Unorm:
            return store(target,
                         std::array{encodeUnorm8(v.x), encodeUnorm8(v.y), encodeUnorm8(v.z), encodeUnorm8(v.w)});
        case Rgb8: return store(target, std::array{encodeUnorm8(v.x), encodeUnorm8(v.y), encodeUnorm8(v.z)});
        case Rgbm8: return store(target, encodeRgbm(v.xyz()));
        case Rgba32f: return store(target, v);
        case Rgb9e5: return store(target, encodeRgb9e5(v.xyz()));
        case R11g11b10f: return store(target, encodeR11g11b10(v.xyz()));
        default: throw Error(infoOf(format).name, " can be read, but not written");
    }
}

/// Rgba16f is the usual format of the largest textures, so it is encoded in batches. `target` is the whole level's.
void encodeHalfTexels(const TexelView& texels, size_t level, size_t begin, size_t end, Vec4 factor, uint8_t* target) {
    constexpr size_t kAtOnce = 256;
    std::array<Vec4, kAtOnce> scaled;
    std::array<uint16_t, 4 * kAtOnce> halves;
    for (size_t first = begin; first < end; first += kAtOnce) {
        const size_t count = std::min(kAtOnce, end - first);
        for (size_t i = 0; i < count; ++i) scaled[i] = texels.at(level, first + i) * factor;
        encodeHalves({reinterpret_cast<const float*>(scaled.data()), 4 * count}, halves.data());
        constexpr size_t kStride = 4 * sizeof(uint16_t);
        std::memcpy(target + first * kStride, halves.data(), count * kStride);
    }
}

bool isEtc2(PixelFormat format) { return format == Etc2Rgb || format == Etc2Rgba; }

Vec4 opaque(Vec3 color) { return {color.x, color.y, color.z, 1}; }

float decodeChannel(const uint8_t* source, int bytes, bool srgb) {
    if (bytes == 4) return load<float>(source);
    if (bytes == 2) return decodeHalf(load<uint16_t>(source));
    return srgb ? srgbTable()[*source] : float(*source) / 255;
}

Vec4 decodeTexel(const uint8_t* source, const PixelFormatInfo& info) {
    if (info.format == Rgbm8) return opaque(decodeRgbm(load<std::array<uint8_t, 4>>(source)));
    if (info.format == Rgb9e5) return opaque(decodeRgb9e5(load<uint32_t>(source)));
    if (info.format == R11g11b10f) return opaque(decodeR11g11b10(load<uint32_t>(source)));
    const bool srgb = info.format == Srgb8 || info.format == Srgba8 || info.format == Sbgra8;
    std::array<float, 4> v{0, 0, 0, 1};
    for (int channel = 0; channel < info.channels; ++channel)
        v[channel] = decodeChannel(source + channel * info.typeSize, info.typeSize, srgb && channel < 3);
    if (info.format == Bgra8 || info.format == Sbgra8) std::swap(v[0], v[2]);
    return info.channels == 1 ? opaque(Vec3::all(v[0])) : Vec4{v[0], v[1], v[2], v[3]};
}

}  // namespace

float scaleToFit(const TexelView& texels, PixelFormat format) {
    float peak = 0;
    for (const std::span<const float> level : texels.levels) {
        std::vector<float> peaks(level.size() / kBlock + 1);
        parallelBlocks(level.size(), kBlock, [&](size_t begin, size_t end) {
            float most = 0;
            for (size_t i = begin; i < end; ++i) most = std::max(most, level[i]);
            peaks[begin / kBlock] = most;
        });
        peak = std::max(peak, std::ranges::max(peaks));
    }
    const float excess = peak / infoOf(format).largest;
    if (excess <= 1) return 1;
    // A power of two changes no digit of a float. RGBM has few digits, and must use its whole range.
    return format == Rgbm8 ? excess : std::exp2(std::ceil(std::log2(excess)));
}

Texture encodeTexels(const TexelView& texels, PixelFormat format, float scale) {
    Texture texture{format, texels.shape};
    const Vec4 factor{1 / scale, 1 / scale, 1 / scale, 1};
    const size_t stride = size_t(infoOf(format).blockBytes);
    for (size_t level = 0; level < texels.levels.size(); ++level) {
        const size_t count = texels.shape.texelsAt(level);
        if (infoOf(format).blockSide > 1) {
            std::vector<Vec4> scaled(count);
            for (size_t i = 0; i < count; ++i) scaled[i] = texels.at(level, i) * factor;
            texture.levels.push_back(isEtc2(format) ? encodeEtc2(scaled, texture, level)
                                                    : encodeAstc(scaled, texture, level));
            continue;
        }
        Bytes& bytes = texture.levels.emplace_back(zerosInParallel<uint8_t>(texture.levelBytes(level)));
        parallelBlocks(count, kBlock, [&](size_t begin, size_t end) {
            if (format == Rgba16f) return encodeHalfTexels(texels, level, begin, end, factor, bytes.data());
            for (size_t i = begin; i < end; ++i) encodeTexel(texels.at(level, i) * factor, format, &bytes[i * stride]);
        });
    }
    return texture;
}

std::vector<Vec4> decodeTexels(const Texture& texture, size_t level) {
    const PixelFormatInfo& info = infoOf(texture.format);
    if (isEtc2(texture.format)) return decodeEtc2(texture, level);
    if (info.blockSide > 1) return decodeAstc(texture, level);
    std::vector<Vec4> values(texture.shape.texelsAt(level));
    parallelBlocks(values.size(), kBlock, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) values[i] = decodeTexel(&texture.levels[level][i * info.blockBytes], info);
    });
    return values;
}

double encodingError(const TexelView& texels, const Texture& texture, float scale) {
    double worst = 0;
    for (size_t level = 0; level < texels.levels.size(); ++level) {
        const std::vector<Vec4> stored = decodeTexels(texture, level);
        double error = 0, total = 0;
        for (size_t i = 0; i < stored.size(); ++i) {
            const Vec3 wanted = texels.at(level, i).xyz();
            error += dot(abs(stored[i].xyz() * scale - wanted), Vec3::all(1));
            total += dot(abs(wanted), Vec3::all(1));
        }
        if (total > 0) worst = std::max(worst, error / total);
    }
    return worst;
}

}  // namespace bake
