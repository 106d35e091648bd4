// A block is a big-endian word of 64 bits. Its texels are numbered down each column in turn.
#include "bake/image/etc2.h"

#include <array>
#include <climits>

#include "bake/core/parallel.h"
#include "bake/format/pixel.h"

namespace bake {
namespace {

constexpr int kTexels = 16;
using Color = std::array<int, 3>;
using Colors = std::array<Color, kTexels>;
using Alphas = std::array<int, kTexels>;

/// A texel adds one of +small, +large, -small and -large to all channels of its half's colour.
constexpr int kColorSteps[8][2] = {{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}};
/// The first four steps of each table of alpha. The other four are -1 minus these.
constexpr int kAlphaSteps[16][4] = {{-3, -6, -9, -15}, {-3, -7, -10, -13}, {-2, -5, -8, -13}, {-2, -4, -6, -13},
                                    {-3, -6, -8, -12}, {-3, -7, -9, -11},  {-4, -7, -8, -11}, {-3, -5, -8, -11},
                                    {-2, -6, -8, -10}, {-2, -5, -8, -10},  {-2, -4, -8, -10}, {-2, -5, -7, -10},
                                    {-3, -4, -7, -10}, {-1, -2, -3, -10},  {-4, -6, -8, -9},  {-3, -5, -7, -9}};
constexpr int kFlipBit = 32, kDifferentialBit = 33;
constexpr Color kPlanarBits{6, 7, 6};

int field(uint64_t word, int first, int count) { return int(word >> first & ((uint64_t{1} << count) - 1)); }
uint64_t placed(int value, int first) { return uint64_t(value) << first; }
int toByte(int value) { return std::clamp(value, 0, 255); }
/// Repeats its top bits below it.
int widened(int value, int bits) { return value << (8 - bits) | value >> (2 * bits - 8); }
int narrowed(float byte, int bits) {
    const int most = (1 << bits) - 1;
    return std::clamp(int(std::lround(byte * float(most) / 255)), 0, most);
}
int colorStep(int table, int choice) { return (choice < 2 ? 1 : -1) * kColorSteps[table][choice % 2]; }
int alphaStep(int table, int choice) {
    return choice < 4 ? kAlphaSteps[table][choice] : -1 - kAlphaSteps[table][choice - 4];
}
int halfOf(int texel, bool flipped) { return flipped ? texel % 4 / 2 : texel / 8; }

/// In the differential mode: the second half's five bits of a channel. Outside 0 to 31, it stands for another mode.
int secondBase(uint64_t word, int channel) {
    const int difference = field(word, 56 - 8 * channel, 3);
    return field(word, 59 - 8 * channel, 5) + (difference < 4 ? difference : difference - 8);
}

bool overflows(uint64_t word, int channel) { return secondBase(word, channel) < 0 || secondBase(word, channel) > 31; }

Colors decodePlanar(uint64_t word) {
    const Color origin{field(word, 57, 6), field(word, 56, 1) << 6 | field(word, 49, 6),
                       field(word, 48, 1) << 5 | field(word, 43, 2) << 3 | field(word, 39, 3)};
    const Color right{field(word, 34, 5) << 1 | field(word, 32, 1), field(word, 25, 7), field(word, 19, 6)};
    const Color below{field(word, 13, 6), field(word, 6, 7), field(word, 0, 6)};
    Colors colors;
    for (size_t channel = 0; channel < 3; ++channel) {
        const int start = widened(origin[channel], kPlanarBits[channel]);
        const int across = widened(right[channel], kPlanarBits[channel]) - start;
        const int down = widened(below[channel], kPlanarBits[channel]) - start;
        for (int texel = 0; texel < kTexels; ++texel)
            colors[size_t(texel)][channel] = toByte((texel / 4 * across + texel % 4 * down + 4 * start + 2) >> 2);
    }
    return colors;
}

Colors decodeColors(uint64_t word) {
    const bool differential = field(word, kDifferentialBit, 1) != 0;
    if (differential && (overflows(word, 0) || overflows(word, 1)))
        throw Error("an ETC2 block is in a mode that no export has");
    if (differential && overflows(word, 2)) return decodePlanar(word);
    Colors colors;
    for (int texel = 0; texel < kTexels; ++texel) {
        const int half = halfOf(texel, field(word, kFlipBit, 1) != 0);
        const int choice = field(word, 16 + texel, 1) << 1 | field(word, texel, 1);
        const int step = colorStep(field(word, 37 - 3 * half, 3), choice);
        for (int channel = 0; channel < 3; ++channel) {
            const int fiveBits = half == 0 ? field(word, 59 - 8 * channel, 5) : secondBase(word, channel);
            const int base =
                differential ? widened(fiveBits, 5) : widened(field(word, 60 - 8 * channel - 4 * half, 4), 4);
            colors[size_t(texel)][size_t(channel)] = toByte(base + step);
        }
    }
    return colors;
}

Alphas decodeAlphas(uint64_t word) {
    Alphas alphas;
    for (int texel = 0; texel < kTexels; ++texel) {
        const int step = alphaStep(field(word, 48, 4), field(word, 45 - 3 * texel, 3));
        alphas[size_t(texel)] = toByte(field(word, 56, 8) + field(word, 52, 4) * step);
    }
    return alphas;
}

int squaredDistance(const Color& a, const Color& b) {
    return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
}

struct Candidate {
    uint64_t word = 0;
    int error = INT_MAX;

    void consider(const Candidate& other) {
        if (other.error < error) *this = other;
    }
};

/// The plane of least squares.
Candidate encodePlanar(const Colors& colors) {
    constexpr float kMiddle = 1.5f;
    constexpr float kSpread = 20;  // the sum of (x - 1.5)² over a block
    Color origin, right, below;
    for (size_t channel = 0; channel < 3; ++channel) {
        float mean = 0;
        Vec2 slope;
        for (int column = 0; column < 4; ++column) {
            for (int row = 0; row < 4; ++row) {
                const auto value = float(colors[size_t(column) * 4 + size_t(row)][channel]);
                mean += value / kTexels;
                slope = slope + Vec2{float(column) - kMiddle, float(row) - kMiddle} * (value / kSpread);
            }
        }
        const float start = mean - kMiddle * (slope.x + slope.y);
        origin[channel] = narrowed(start, kPlanarBits[channel]);
        right[channel] = narrowed(start + 4 * slope.x, kPlanarBits[channel]);
        below[channel] = narrowed(start + 4 * slope.y, kPlanarBits[channel]);
    }
    uint64_t word = placed(1, kDifferentialBit);
    word |= placed(origin[0], 57) | placed(origin[1] >> 6, 56) | placed(origin[1] & 63, 49);
    word |= placed(origin[2] >> 5, 48) | placed(origin[2] >> 3 & 3, 43) | placed(origin[2] & 7, 39);
    word |= placed(right[0] >> 1, 34) | placed(right[0] & 1, 32) | placed(right[1], 25) | placed(right[2], 19);
    word |= placed(below[0], 13) | placed(below[1], 6) | placed(below[2], 0);
    // The spare bits mark the mode: they make blue alone overflow, upward if they can and otherwise downward.
    if (overflows(word, 0)) word |= placed(1, 63);
    if (overflows(word, 1)) word |= placed(1, 55);
    word |= overflows(word | placed(7, 45), 2) ? placed(7, 45) : placed(1, 42);

    Candidate candidate{word, 0};
    const Colors decoded = decodePlanar(word);
    for (size_t texel = 0; texel < kTexels; ++texel) candidate.error += squaredDistance(decoded[texel], colors[texel]);
    return candidate;
}

struct HalfFit {
    Color base{};
    Candidate rest;  ///< The bits of its table and of its texels.
};

struct Half {
    const Colors& colors;
    bool flipped;
    int index;

    /// The best table for a colour of `bits` in each channel.
    HalfFit around(const Color& base, int bits) const {
        HalfFit fit{base};
        for (int table = 0; table < 8; ++table) {
            std::array<Color, 4> palette;
            for (size_t choice = 0; choice < 4; ++choice) {
                for (size_t channel = 0; channel < 3; ++channel)
                    palette[choice][channel] = toByte(widened(base[channel], bits) + colorStep(table, int(choice)));
            }
            Candidate trial{placed(table, 37 - 3 * index), 0};
            for (int texel = 0; texel < kTexels && trial.error < fit.rest.error; ++texel) {
                if (halfOf(texel, flipped) != index) continue;
                Candidate nearest;
                for (int choice = 0; choice < 4; ++choice) {
                    nearest.consider({placed(choice >> 1, 16 + texel) | placed(choice & 1, texel),
                                      squaredDistance(palette[size_t(choice)], colors[size_t(texel)])});
                }
                trial.word |= nearest.word;
                trial.error += nearest.error;
            }
            fit.rest.consider(trial);
        }
        return fit;
    }

    /// The steps lie evenly about the colour, so it tries the middle of the greys' range besides their mean.
    HalfFit fit(int bits) const {
        Vec3 mean;
        float darkest = INFINITY;
        float brightest = 0;
        for (int texel = 0; texel < kTexels; ++texel) {
            if (halfOf(texel, flipped) != index) continue;
            const Color& color = colors[size_t(texel)];
            mean += Vec3{float(color[0]), float(color[1]), float(color[2])} / 8;
            const float grey = float(color[0] + color[1] + color[2]) / 3;
            darkest = std::min(darkest, grey);
            brightest = std::max(brightest, grey);
        }
        const auto shifted = [&](float shift) {
            return Color{narrowed(mean.x + shift, bits), narrowed(mean.y + shift, bits),
                         narrowed(mean.z + shift, bits)};
        };
        const Color middle = shifted((darkest + brightest) / 2 - (mean.x + mean.y + mean.z) / 3);
        const HalfFit atMean = around(shifted(0), bits);
        if (middle == atMean.base) return atMean;
        const HalfFit atMiddle = around(middle, bits);
        return atMiddle.rest.error < atMean.rest.error ? atMiddle : atMean;
    }
};

Candidate encodeHalves(const Colors& colors, bool flipped) {
    const std::array halves{Half{colors, flipped, 0}, Half{colors, flipped, 1}};
    HalfFit first = halves[0].fit(5);
    HalfFit second = halves[1].fit(5);
    uint64_t bases = placed(1, kDifferentialBit);
    bool near = true;
    for (int channel = 0; channel < 3; ++channel) {
        const int difference = second.base[size_t(channel)] - first.base[size_t(channel)];
        near &= difference >= -4 && difference <= 3;
        bases |= placed(first.base[size_t(channel)], 59 - 8 * channel) | placed(difference & 7, 56 - 8 * channel);
    }
    if (!near) {
        first = halves[0].fit(4);
        second = halves[1].fit(4);
        bases = 0;
        for (int channel = 0; channel < 3; ++channel)
            bases |= placed(first.base[size_t(channel)] << 4 | second.base[size_t(channel)], 56 - 8 * channel);
    }
    return {bases | placed(flipped ? 1 : 0, kFlipBit) | first.rest.word | second.rest.word,
            first.rest.error + second.rest.error};
}

uint64_t encodeColors(const Colors& colors) {
    Candidate best = encodePlanar(colors);
    for (const bool flipped : {false, true}) best.consider(encodeHalves(colors, flipped));
    return best.word;
}

/// Each table is stretched over the block's range.
uint64_t encodeAlphas(const Alphas& alphas) {
    const auto [least, most] = std::ranges::minmax(alphas);
    Candidate best;
    for (int table = 0; table < 16 && best.error > 0; ++table) {
        const int reach = alphaStep(table, 7) - alphaStep(table, 3);
        const int multiplier = std::clamp((most - least + reach / 2) / reach, 1, 15);
        const int base = toByte((least + most + multiplier) / 2);
        Candidate trial{placed(base, 56) | placed(multiplier, 52) | placed(table, 48), 0};
        for (int texel = 0; texel < kTexels; ++texel) {
            Candidate nearest;
            for (int choice = 0; choice < 8; ++choice) {
                const int miss = toByte(base + multiplier * alphaStep(table, choice)) - alphas[size_t(texel)];
                nearest.consider({placed(choice, 45 - 3 * texel), miss * miss});
            }
            trial.word |= nearest.word;
            trial.error += nearest.error;
        }
        best.consider(trial);
    }
    return best.word;
}

void storeWord(uint8_t* bytes, uint64_t word) {
    for (int index = 0; index < 8; ++index) bytes[index] = uint8_t(word >> (56 - 8 * index));
}

uint64_t loadWord(const uint8_t* bytes) {
    uint64_t word = 0;
    for (int index = 0; index < 8; ++index) word = word << 8 | bytes[index];
    return word;
}

/// Calls `visit(offset, texels)` for each block: its first byte, and the index of each of its texels. Those past an
/// edge are those on it.
template <class Visit>
void forEachBlock(const Texture& layout, size_t level, const Visit& visit) {
    constexpr size_t kBlocksInATask = 256;
    const auto width = size_t(layout.shape.widthAt(level));
    const auto height = size_t(layout.shape.heightAt(level));
    const size_t across = (width + 3) / 4;
    const size_t down = (height + 3) / 4;
    const size_t blocks = across * down * size_t(layout.shape.imagesAt(level));
    parallelBlocks(blocks, kBlocksInATask, [&](size_t begin, size_t end) {
        for (size_t block = begin; block < end; ++block) {
            std::array<size_t, kTexels> texels;
            for (size_t texel = 0; texel < kTexels; ++texel) {
                const size_t x = std::min(block % across * 4 + texel / 4, width - 1);
                const size_t y = std::min(block / across % down * 4 + texel % 4, height - 1);
                texels[texel] = (block / across / down * height + y) * width + x;
            }
            visit(block * size_t(infoOf(layout.format).blockBytes), texels);
        }
    });
}

}  // namespace

Bytes encodeEtc2(std::span<const Vec4> texels, const Texture& layout, size_t level) {
    const bool hasAlpha = layout.format == PixelFormat::Etc2Rgba;
    Bytes bytes(layout.levelBytes(level));
    forEachBlock(layout, level, [&](size_t offset, const std::array<size_t, kTexels>& indices) {
        Colors colors;
        Alphas alphas;
        for (size_t texel = 0; texel < kTexels; ++texel) {
            const Vec4 value = texels[indices[texel]];
            colors[texel] = {encodeUnorm8(value.x), encodeUnorm8(value.y), encodeUnorm8(value.z)};
            alphas[texel] = encodeUnorm8(value.w);
        }
        if (hasAlpha) storeWord(&bytes[offset], encodeAlphas(alphas));
        storeWord(&bytes[offset + (hasAlpha ? 8 : 0)], encodeColors(colors));
    });
    return bytes;
}

std::vector<Vec4> decodeEtc2(const Texture& texture, size_t level) {
    const bool hasAlpha = texture.format == PixelFormat::Etc2Rgba;
    const Bytes& bytes = texture.levels[level];
    std::vector<Vec4> texels(texture.shape.texelsAt(level));
    forEachBlock(texture, level, [&](size_t offset, const std::array<size_t, kTexels>& indices) {
        const Colors colors = decodeColors(loadWord(&bytes[offset + (hasAlpha ? 8 : 0)]));
        const Alphas alphas = hasAlpha ? decodeAlphas(loadWord(&bytes[offset])) : Alphas{};
        // Backwards, so that a texel on an edge is written after those past it.
        for (size_t texel = kTexels; texel-- > 0;) {
            const auto& [red, green, blue] = colors[texel];
            const int alpha = hasAlpha ? alphas[texel] : 255;
            texels[indices[texel]] = {float(red) / 255, float(green) / 255, float(blue) / 255, float(alpha) / 255};
        }
    });
    return texels;
}

}  // namespace bake
