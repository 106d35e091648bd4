// A cubemap is sampled as it is stored, so it has one range for all its faces and mips: a texel is
// log2(1 + light / scale) / octaves. Unlike RGBM, that stays between its neighbours when it is filtered.
#include "bake/export/device_parts.h"
#include "bake/export/unpack.h"
#include "bake/image/texel_codec.h"

namespace bake {
namespace {

using Levels = std::vector<std::vector<Vec4>>;

Texture encodeLevels(const Levels& levels, const TextureShape& shape, PixelFormat format, float scale = 1) {
    TexelView view{shape, 4};
    for (const std::vector<Vec4>& level : levels) view.levels.push_back(asFloats(level));
    return encodeTexels(view, format, scale);
}

Levels radianceOf(const ScaledTexture& stored) {
    Levels levels;
    for (size_t level = 0; level < stored.texture.levels.size(); ++level) {
        levels.push_back(decodeTexels(stored.texture, level));
        for (Vec4& texel : levels.back()) {
            const Vec3 light = isFinite(texel.xyz()) ? max(texel.xyz() * stored.scale, Vec3{}) : Vec3{};
            texel = {light.x, light.y, light.z, 1};
        }
    }
    return levels;
}

struct Brightness {
    float dim = 0;  ///< What a tenth of the sky's lit texels lie under.
    float peak = 0;
};

Brightness brightnessOf(const Levels& levels) {
    Brightness brightness;
    for (const std::vector<Vec4>& level : levels) {
        for (const Vec4 texel : level) brightness.peak = std::max(brightness.peak, maxComponent(texel.xyz()));
    }
    std::vector<float> lit;
    for (const Vec4 texel : levels[0]) {
        if (maxComponent(texel.xyz()) > 0) lit.push_back(maxComponent(texel.xyz()));
    }
    if (lit.empty()) return brightness;
    const auto tenth = lit.begin() + std::ssize(lit) / 10;
    std::ranges::nth_element(lit, tenth);
    brightness.dim = *tenth;
    return brightness;
}

/// In the worst mip, the greater of two errors: the mean of each texel's against its own light, as the sky is seen, and
/// that of the sum, in which a sun counts for as much as it does in a highlight.
double errorOf(const Levels& exact, const Levels& stored, float floor) {
    double worst = 0;
    for (size_t level = 0; level < exact.size(); ++level) {
        double relative = 0;
        double missed = 0;
        double total = 0;
        for (size_t texel = 0; texel < exact[level].size(); ++texel) {
            const float miss = luminance(abs(stored[level][texel].xyz() - exact[level][texel].xyz()));
            const float light = luminance(exact[level][texel].xyz());
            relative += miss / (light + floor);
            missed += miss;
            total += light + floor;
        }
        worst = std::max({worst, relative / double(exact[level].size()), missed / total});
    }
    return worst;
}

DeviceCubemap inOctaves(DeviceCubemap cubemap, Levels levels, const Brightness& brightness, PixelFormat format) {
    // A night sky's black may lie any way below its moon.
    constexpr float kLeastScaleOfPeak = 1.0f / (1 << 24);
    cubemap.scale = std::max(brightness.dim / 2, kLeastScaleOfPeak * brightness.peak);
    cubemap.octaves = std::log2(1 + brightness.peak / cubemap.scale);
    const auto stored = [&](float light) { return std::log2(1 + light / cubemap.scale) / cubemap.octaves; };
    for (std::vector<Vec4>& level : levels) {
        for (Vec4& texel : level) texel = {stored(texel.x), stored(texel.y), stored(texel.z), 1};
    }
    cubemap.texture = encodeLevels(levels, cubemap.texture.shape, format);
    return cubemap;
}

DeviceCubemap inSharedExponents(DeviceCubemap cubemap, const Levels& levels, float peak) {
    if (cubemap.texture.format == PixelFormat::Rgb9e5) return cubemap;
    // A power of two loses nothing, and with the peak in the format's last octave the dimmest texels keep their bits.
    const float excess = peak / infoOf(PixelFormat::Rgb9e5).largest;
    cubemap.scale = std::isnormal(excess) ? std::exp2(std::ceil(std::log2(excess))) : 1;
    cubemap.texture = encodeLevels(levels, cubemap.texture.shape, PixelFormat::Rgb9e5, cubemap.scale);
    return cubemap;
}

}  // namespace

DeviceCubemap packCubemap(const BakedCubemap& cubemap, TextureFamily family) {
    constexpr double kMostError = 0.03;
    constexpr float kLeastPeak = 1e-20f;
    const Levels exact = radianceOf(cubemap);
    const Brightness brightness = brightnessOf(exact);
    if (family != TextureFamily::Plain && brightness.peak > kLeastPeak) {
        DeviceCubemap packed = inOctaves({cubemap}, exact, brightness, rgbFormatOf(family));
        Levels stored;
        for (size_t level = 0; level < exact.size(); ++level) stored.push_back(radianceOfLevel(packed, level));
        if (errorOf(exact, stored, packed.scale) <= kMostError) return packed;
    }
    return inSharedExponents({cubemap}, exact, brightness.peak);
}

}  // namespace bake
