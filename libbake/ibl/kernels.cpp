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
template <class Node, class Weigh>
HWY_INLINE void convolve(std::span<const Node> nodes, Tile& tile, const Weigh& weigh) {
    for (size_t i = 0; i < kTileSamples; i += hn::Lanes(kFloats)) {
        const V x = hn::Load(kFloats, &tile.x[i]), y = hn::Load(kFloats, &tile.y[i]), z = hn::Load(kFloats, &tile.z[i]);
        V red = all(0), green = all(0), blue = all(0);
        for (const Node& node : nodes) {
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

// Near the horizon the weight is max(c, 0) exp(-e c). Over a node whose cosines have the variance v, its mean is
// exp(-e c) exp(e² v / 2) times the mean of the ramp about c - e v, which is taken over a box of that variance. The
// horizon may then cut through a node, so nodes can be as large as the ring is wide.
void convolveCharlie(std::span<const SkyNode> nodes, const CharlieTable& table, float texelVariance, Tile& tile) {
    struct Blurred {
        Vec3 direction, energy;
        float lead, width, bend;
    };
    std::vector<Blurred> blurred(nodes.size());
    for (size_t i = 0; i < nodes.size(); ++i) {
        const float variance = nodes[i].variance + texelVariance;
        const float shift = table.exponent * variance, gain = table.exponent * shift / 2;
        const float width = std::sqrt(12 * variance) + 1e-6f;
        blurred[i] = {nodes[i].direction, nodes[i].energy * (1 + gain + square(gain) / 3), 1 - shift + width / 2, width,
                      0.5f / width};
    }
    const float last = float(table.falloff.size() - 1), scale = last / (table.lastCosine - table.firstCosine);
    const V slope = all(-0.5f * scale), start = all((1 - table.firstCosine) * scale + 0.5f);
    convolve<Blurred>(blurred, tile, [&](V chord2, const Blurred& node) HWY_ATTR {
        const V place = hn::Min(hn::Max(hn::MulAdd(chord2, slope, start), all(0)), all(last));
        const V above = hn::Max(hn::MulAdd(chord2, all(-0.5f), all(node.lead)), all(0));
        const V within = hn::Min(above, all(node.width));
        return hn::MulAdd(within * within, all(node.bend), above - within) *
               hn::GatherIndex(kFloats, table.falloff.data(), hn::ConvertTo(hn::RebindToSigned<Floats>(), place));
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
HWY_EXPORT(convolveCharlie);
HWY_EXPORT(integrateGgx);

void convolveGgx(std::span<const SkyNode> nodes, float alpha, Tile& tile) {
    HWY_DYNAMIC_DISPATCH(convolveGgx)(nodes, alpha, tile);
}

CharlieTable::CharlieTable(float power)
    : exponent(power), firstCosine(-std::min(4 / power, 0.25f)), lastCosine(std::min(25 / power, 1.0f)), falloff(4096) {
    for (size_t i = 0; i + 1 < falloff.size(); ++i)
        falloff[i] = std::pow(1 - std::lerp(firstCosine, lastCosine, float(i) / float(falloff.size() - 1)), power);
}

void convolveCharlie(std::span<const SkyNode> nodes, const CharlieTable& table, float texelVariance, Tile& tile) {
    HWY_DYNAMIC_DISPATCH(convolveCharlie)(nodes, table, texelVariance, tile);
}

Vec2 integrateGgx(float nDotV, float alpha, const CapSamples& samples) {
    return HWY_DYNAMIC_DISPATCH(integrateGgx)(nDotV, alpha, samples);
}

}  // namespace bake
#endif
