// Between floats and the pixel formats of a device.
#pragma once

#include "bake/format/texture.h"

namespace bake {

/// A view of a texture's values, in the order of Texture::levels.
struct TexelView {
    TextureShape shape;
    int channels = 3;  ///< 1, 3 or 4 floats for each texel. One channel is grey; alpha is 1 where there is none.
    std::vector<std::span<const float>> levels;

    Vec4 at(size_t level, size_t index) const {
        const float* v = levels[level].data() + index * size_t(channels);
        return channels == 1 ? Vec4{v[0], v[0], v[0], 1} : Vec4{v[0], v[1], v[2], channels == 4 ? v[3] : 1};
    }
};

template <class Pixel>
std::span<const float> asFloats(const std::vector<Pixel>& pixels) {
    return {reinterpret_cast<const float*>(pixels.data()), pixels.size() * sizeof(Pixel) / sizeof(float)};
}

/// What to divide by so that nothing overflows: 1 if that is enough, else a power of two, or the peak for RGBM.
float scaleToFit(const TexelView& texels, PixelFormat format);

/// Stores each colour divided by `scale`.
Texture encodeTexels(const TexelView& texels, PixelFormat format, float scale = 1);

/// Linear values, as a shader has them after decoding. One channel gives grey.
std::vector<Vec4> decodeTexels(const Texture& texture, size_t level);

/// The sum of absolute errors over the sum of values, in the worst level.
double encodingError(const TexelView& texels, const Texture& texture, float scale);

}  // namespace bake
