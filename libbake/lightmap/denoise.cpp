#include "bake/lightmap/denoise.h"

#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr int kLevels = 4;
/// A detail is kept when it is this many standard deviations strong.
constexpr float kTolerance = 4;

/// A value for each texel, with zeros before and after, so that loops need no tests at the atlas's edge.
class Plane {
public:
    Plane(size_t count, size_t margin) : values_(count + 2 * margin), margin_(margin) {}
    float* data() { return values_.data() + margin_; }

private:
    std::vector<float> values_;
    size_t margin_;
};

/// 1 for a detail that is nothing beside its noise, falling to 0 at the tolerance.
float shareOfNoise(float detail, float variance) {
    const float limit = square(kTolerance) * variance + 1e-30f;
    return square(1 - std::min(square(detail), limit) / limit);
}

/// The weights of the texels `step` before and after each one: a quarter where all is noise, for the kernel (1 2 1)
/// / 4.
///
/// Where a texel lies between the two, as on a slope, it takes both alike, which removes noise and leaves the slope as
/// it is. At an edge in the light or the chart it takes only the one that it resembles.
void weigh(const float* __restrict light, const float* __restrict variance, const float* __restrict likeness,
           ptrdiff_t step, ptrdiff_t count, float* __restrict before, float* __restrict after) {
    for (ptrdiff_t i = 0; i < count; ++i) {
        const float down = light[i - step] - light[i], up = light[i + step] - light[i];
        const float both = likeness[i - step] * likeness[i] *
                           shareOfNoise(down + up, variance[i - step] + 4 * variance[i] + variance[i + step]);
        before[i] =
            0.25f * (both + (1 - both) * likeness[i - step] * shareOfNoise(down, variance[i - step] + variance[i]));
        after[i] = 0.25f * (both + (1 - both) * likeness[i] * shareOfNoise(up, variance[i] + variance[i + step]));
    }
}

/// Raises the smoothed `variance` of fireflies, which would otherwise pass for details. One that fell in one half of a
/// texel's rays shows in its `own` variance. One in each half shows only as a peak above its four neighbours; where
/// there is little noise such a peak is real, and stays.
void markFireflies(const float* __restrict light, const float* __restrict own, const float* __restrict likeRight,
                   const float* __restrict likeBelow, ptrdiff_t width, ptrdiff_t count, float* __restrict variance) {
    constexpr float kMostRaise = 16;
    for (ptrdiff_t i = 0; i < count; ++i) {
        const auto beside = [&](ptrdiff_t step, float likeness) { return likeness > 0.5f ? light[i + step] : 0; };
        const float highest = std::max(std::max(beside(-1, likeRight[i - 1]), beside(1, likeRight[i])),
                                       std::max(beside(-width, likeBelow[i - width]), beside(width, likeBelow[i])));
        const float peak = std::min(square(2 * std::max(light[i] - highest, 0.0f)), kMostRaise * variance[i]);
        variance[i] = std::max(std::max(own[i], variance[i]), peak);
    }
}

void blend(Plane& plane, const float* __restrict before, const float* __restrict after, ptrdiff_t step, ptrdiff_t count,
           Plane& spare) {
    const float* __restrict from = plane.data();
    float* __restrict to = spare.data();
    for (ptrdiff_t i = 0; i < count; ++i)
        to[i] = from[i] + before[i] * (from[i - step] - from[i]) + after[i] * (from[i + step] - from[i]);
    std::swap(plane, spare);
}

}  // namespace

Denoiser::Denoiser(const Neighbours& neighbours) {
    const int size = neighbours.used.width;
    passes_ = {{1, neighbours.likeness[0].pixels}, {size_t(size), neighbours.likeness[1].pixels}};
    for (int level = 1; level < kLevels && 1 << level < size; ++level) {
        for (int axis = 0; axis < 2; ++axis) {
            Pass pass = passes_[passes_.size() - 2];
            for (size_t i = 0; i + pass.stride < pass.likeness.size(); ++i) {
                pass.likeness[i] = uint8_t(pass.likeness[i] * pass.likeness[i + pass.stride] / 255);
            }
            pass.stride *= 2;
            passes_.push_back(std::move(pass));
        }
    }
}

// In bands of rows, each with as many more as the passes reach, so that a large atlas needs little memory.
void Denoiser::apply(Image& image, const std::vector<float>& variance) const {
    constexpr size_t kBandRows = 256, kReachRows = (1 << kLevels) + 2;
    const size_t band = kBandRows * size_t(image.width), reach = kReachRows * size_t(image.width);
    std::vector<Vec3> result(image.pixels.size());
    parallelBlocks(result.size(), band, [&](size_t begin, size_t end) {
        const size_t first = begin - std::min(begin, reach), count = std::min(end + reach, result.size()) - first;
        const std::vector<Vec3> rows = filtered(std::span(image.pixels).subspan(first, count), &variance[first], first);
        std::copy_n(&rows[begin - first], end - begin, &result[begin]);
    });
    image.pixels = std::move(result);
}

std::vector<Vec3> Denoiser::filtered(std::span<const Vec3> pixels, const float* roughVariance, size_t first) const {
    const auto count = ptrdiff_t(pixels.size());
    const Plane blank(pixels.size(), passes_.back().stride);
    std::array<Plane, 3> channels{blank, blank, blank};
    Plane variance = blank, likeness = blank, before = blank, after = blank, spare = blank;
    float *red = channels[0].data(), *green = channels[1].data(), *blue = channels[2].data();
    for (ptrdiff_t i = 0; i < count; ++i) red[i] = pixels[i].x, green[i] = pixels[i].y, blue[i] = pixels[i].z;
    std::copy_n(roughVariance, count, variance.data());
    const auto unpack = [&](const Pass& pass, float scale, Plane& plane) {
        std::ranges::transform(std::span(pass.likeness).subspan(first, pixels.size()), plane.data(),
                               [scale](uint8_t value) { return float(value) * (scale / 255); });
    };

    // Two halves give a poor estimate of variance, so it is smoothed first.
    for (const Pass& pass : std::span(passes_).first(std::min<size_t>(4, passes_.size()))) {
        unpack(pass, 0.25f, likeness);
        blend(variance, likeness.data() - pass.stride, likeness.data(), ptrdiff_t(pass.stride), count, spare);
    }
    std::ranges::transform(pixels, before.data(), luminance);
    unpack(passes_[0], 1, likeness), unpack(passes_[1], 1, after);
    markFireflies(before.data(), roughVariance, likeness.data(), after.data(), ptrdiff_t(passes_[1].stride), count,
                  variance.data());
    for (const Pass& pass : passes_) {
        const auto step = ptrdiff_t(pass.stride);
        float *light = spare.data(), *noise = variance.data(), *back = before.data(), *forth = after.data();
        for (ptrdiff_t i = 0; i < count; ++i) light[i] = luminance({red[i], green[i], blue[i]});
        unpack(pass, 1, likeness);
        weigh(light, noise, likeness.data(), step, count, back, forth);
        for (Plane& channel : channels) blend(channel, back, forth, step, count, spare);
        red = channels[0].data(), green = channels[1].data(), blue = channels[2].data();
        float* __restrict rest = spare.data();
        for (ptrdiff_t i = 0; i < count; ++i) {
            rest[i] = square(1 - back[i] - forth[i]) * noise[i] + square(back[i]) * noise[i - step] +
                      square(forth[i]) * noise[i + step];
        }
        std::swap(variance, spare);
    }
    std::vector<Vec3> result(pixels.size());
    for (ptrdiff_t i = 0; i < count; ++i) result[i] = {red[i], green[i], blue[i]};
    return result;
}

}  // namespace bake
