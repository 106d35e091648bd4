#include "bake/ibl/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bake/ibl/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bake::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;
using V = hn::Vec<Floats>;
constexpr Floats kFloats;

HWY_INLINE V all(float value) { return hn::Set(kFloats, value); }

/// `weigh` turns the squared chords between a node and the lanes' directions into weights. Chords keep their digits at
/// small angles, where cosines do not.
template <class Weigh>
HWY_INLINE void convolve(std::span<const SkyNode> nodes, Tile& tile, const Weigh& weigh) {
    for (size_t i = 0; i < kTileSamples; i += hn::Lanes(kFloats)) {
        const V x = hn::Load(kFloats, &tile.x[i]), y = hn::Load(kFloats, &tile.y[i]), z = hn::Load(kFloats, &tile.z[i]);
        V red = all(0), green = all(0), blue = all(0);
        for (const SkyNode& node : nodes) {
            const V dx = x - all(node.direction.x), dy = y - all(node.direction.y), dz = z - all(node.direction.z);
            const V weight = weigh(hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, dz * dz)), node);
            red = hn::MulAdd(weight, all(node.energy.x), red);
            green = hn::MulAdd(weight, all(node.energy.y), green);
            blue = hn::MulAdd(weight, all(node.energy.z), blue);
        }
        hn::Store(red, kFloats, &tile.red[i]);
        hn::Store(green, kFloats, &tile.green[i]);
        hn::Store(blue, kFloats, &tile.blue[i]);
    }
}

}  // namespace

// With r = 1 / (1 + sharpness chord²), the weight is cosine r². Its mean over a node adds half the node's variance
// times the Laplacian of r², which is 8 sharpness r³ (2 - 3 r). That lets nodes be much larger for the same error.
void convolveGgx(std::span<const SkyNode> nodes, float alpha, Tile& tile) {
    const float sharpness = (1 - square(alpha)) / (4 * square(alpha));
    convolve(nodes, tile, [sharpness](V chord2, const SkyNode& node) HWY_ATTR {
        const V r = all(1) / hn::MulAdd(chord2, all(sharpness), all(1));
        const V bend = hn::MulAdd(r, all(-12 * sharpness), all(8 * sharpness)) * r;
        return hn::Max(hn::MulAdd(chord2, all(-0.5f), all(1)), all(0)) * (r * r) *
               hn::MulAdd(bend, all(node.variance), all(1));
    });
}

void convolveTabulated(std::span<const SkyNode> nodes, std::span<const float> weights, float lastCosine, Tile& tile) {
    const float last = float(weights.size() - 1), scale = last / lastCosine;
    convolve(nodes, tile, [&](V chord2, const SkyNode&) HWY_ATTR {
        const V place = hn::Min(hn::Max(hn::MulAdd(chord2, all(-0.5f * scale), all(scale + 0.5f)), all(0)), all(last));
        return hn::GatherIndex(kFloats, weights.data(), hn::ConvertTo(hn::RebindToSigned<Floats>(), place));
    });
}

// Visible normals are drawn from a spherical cap as in sampleGgx(), with the view in the XZ plane.
Vec2 integrateGgx(float nDotV, float alpha, const CapSamples& samples) {
    const float viewX = std::sqrt(1 - square(nDotV)), alpha2 = square(alpha);
    const float size = std::sqrt(alpha2 * square(viewX) + square(nDotV)), smithView = size / nDotV;
    const V capX = all(alpha * viewX / size), capZ = all(nDotV / size), one = all(1);
    alignas(64) std::array<float, 16> sums{}, biases{};
    for (size_t i = 0; i < samples.depth.size(); i += hn::Lanes(kFloats)) {
        const V drop = hn::LoadU(kFloats, &samples.depth[i]) * (one + capZ), ring2 = drop * (all(2) - drop);
        const V along = hn::Sqrt(ring2) * hn::LoadU(kFloats, &samples.cosine[i]);
        const V halfX = (along + capX) * all(alpha), halfZ = one + capZ - drop;
        const V length2 = halfX * halfX + hn::Max(ring2 - along * along, all(0)) * all(alpha2) + halfZ * halfZ;
        const V inverse = one / hn::Sqrt(length2), vDotH = (halfX * all(viewX) + halfZ * all(nDotV)) * inverse;
        const V lightZ = hn::Max(all(2) * vDotH * halfZ * inverse - all(nDotV), all(0));
        const V smithLight = hn::Sqrt(hn::MulAdd(lightZ * lightZ, all(1 - alpha2), all(alpha2)));
        const V weight = hn::LoadU(kFloats, &samples.weight[i]) * all(1 + smithView) * lightZ /
                         hn::MulAdd(lightZ, all(smithView), smithLight);
        const V rest = one - vDotH, rest2 = rest * rest;
        hn::Store(hn::Load(kFloats, &sums[i % 16]) + weight, kFloats, &sums[i % 16]);
        hn::Store(hn::Load(kFloats, &biases[i % 16]) + weight * rest2 * rest2 * rest, kFloats, &biases[i % 16]);
    }
    Vec2 result;
    for (size_t lane = 0; lane < 16; ++lane) result = result + Vec2{sums[lane] - biases[lane], biases[lane]};
    return result;
}

}  // namespace bake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bake {

HWY_EXPORT(convolveGgx);
HWY_EXPORT(convolveTabulated);
HWY_EXPORT(integrateGgx);

void convolveGgx(std::span<const SkyNode> nodes, float alpha, Tile& tile) {
    HWY_DYNAMIC_DISPATCH(convolveGgx)(nodes, alpha, tile);
}

void convolveTabulated(std::span<const SkyNode> nodes, std::span<const float> weights, float lastCosine, Tile& tile) {
    HWY_DYNAMIC_DISPATCH(convolveTabulated)(nodes, weights, lastCosine, tile);
}

Vec2 integrateGgx(float nDotV, float alpha, const CapSamples& samples) {
    return HWY_DYNAMIC_DISPATCH(integrateGgx)(nDotV, alpha, samples);
}

}  // namespace bake
#endif
