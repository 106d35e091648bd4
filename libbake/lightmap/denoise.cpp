#include "bake/lightmap/denoise.h"

namespace bake {
namespace {

constexpr int kLevels = 4;
/// A quarter each way gives the kernel (1 2 1) / 4.
constexpr float kExchange = 0.25f / 255;
/// Texels stop exchanging when they differ by this many standard deviations.
constexpr float kTolerance = 3.5f;

using Plane = std::vector<float>;

/// `rates[stride + i]` is between texel i and its partner; the margin before it is 0.
void exchange(Plane& values, const Plane& rates, size_t stride, Plane& flows) {
    const size_t pairs = values.size() - stride;
    std::fill_n(flows.begin(), stride, 0.0f);
    for (size_t i = 0; i < pairs; ++i) flows[stride + i] = rates[stride + i] * (values[i + stride] - values[i]);
    std::fill_n(flows.begin() + ptrdiff_t(values.size()), stride, 0.0f);
    for (size_t i = 0; i < values.size(); ++i) values[i] += flows[stride + i] - flows[i];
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

void Denoiser::apply(Image& image, std::vector<float> variance) const {
    const size_t count = image.pixels.size();
    std::array<Plane, 3> channels{Plane(count), Plane(count), Plane(count)};
    for (size_t i = 0; i < count; ++i)
        channels[0][i] = image.pixels[i].x, channels[1][i] = image.pixels[i].y, channels[2][i] = image.pixels[i].z;
    Plane rates, flows(count + passes_.back().stride);

    // Two halves give a poor estimate of variance, so it is smoothed first.
    for (const Pass& pass : std::span(passes_).first(std::min<size_t>(4, passes_.size()))) {
        rates.assign(count + pass.stride, 0);
        for (size_t i = 0; i < count; ++i) rates[pass.stride + i] = kExchange * float(pass.likeness[i]);
        exchange(variance, rates, pass.stride, flows);
    }
    for (const Pass& pass : passes_) {
        const size_t stride = pass.stride;
        for (size_t i = 0; i < count; ++i) flows[i] = luminance({channels[0][i], channels[1][i], channels[2][i]});
        rates.assign(count + stride, 0);
        for (size_t i = 0; i + stride < count; ++i) {
            const float excess = square(flows[i + stride] - flows[i]) /
                                 (square(kTolerance) * (variance[i] + variance[i + stride]) + 1e-36f);
            const float slack = 1 - std::min(excess, 1.0f);
            rates[stride + i] = kExchange * float(pass.likeness[i]) * slack * slack;
        }
        for (Plane& channel : channels) exchange(channel, rates, stride, flows);
        for (size_t i = 0; i < count; ++i)
            variance[i] *= square(1 - rates[i] - rates[stride + i]) + square(rates[i]) + square(rates[stride + i]);
    }
    for (size_t i = 0; i < count; ++i)
        image.pixels[i] = max(Vec3{channels[0][i], channels[1][i], channels[2][i]}, Vec3{});
}

}  // namespace bake
