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

/// A vector or a colour in each lane.
struct V3 {
    V x, y, z;
};

HWY_INLINE V3 all(Vec3 v) { return {all(v.x), all(v.y), all(v.z)}; }

HWY_INLINE V3 load(const TileVectors& from, size_t lane) {
    return {hn::Load(kFloats, &from.x[lane]), hn::Load(kFloats, &from.y[lane]), hn::Load(kFloats, &from.z[lane])};
}

HWY_INLINE void store(const V3& v, TileVectors& to, size_t lane) {
    hn::Store(v.x, kFloats, &to.x[lane]);
    hn::Store(v.y, kFloats, &to.y[lane]);
    hn::Store(v.z, kFloats, &to.z[lane]);
}

HWY_INLINE V3 minus(const V3& a, const V3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }

HWY_INLINE V inner(const V3& a, const V3& b) { return hn::MulAdd(a.x, b.x, hn::MulAdd(a.y, b.y, a.z * b.z)); }

HWY_INLINE V squarePlus(const V3& a, V more) {
    return hn::MulAdd(a.x, a.x, hn::MulAdd(a.y, a.y, hn::MulAdd(a.z, a.z, more)));
}

HWY_INLINE void accumulate(V weight, const V3& value, V3& sum) {
    sum = {hn::MulAdd(weight, value.x, sum.x), hn::MulAdd(weight, value.y, sum.y), hn::MulAdd(weight, value.z, sum.z)};
}

/// What GGX adds to the squared chord, before it squares the inverse.
float coreOf(float alpha) { return 4 * square(alpha) / (1 - square(alpha)); }

/// max(cosine, 0), from chord² + core.
HWY_INLINE V cosineAt(V widened, float core) {
    return hn::Max(hn::MulAdd(widened, all(-0.5f), all(1 + core / 2)), all(0));
}

/// `weigh` turns the squared chords between a node and the lanes' directions into weights. Chords keep their digits at
/// small angles, where cosines do not.
template <class Node, class Weigh>
HWY_INLINE void convolve(std::span<const Node> nodes, const TileVectors& directions, TileVectors& sums,
                         const Weigh& weigh) {
    for (size_t lane = 0; lane < kTileSamples; lane += hn::Lanes(kFloats)) {
        const V3 direction = load(directions, lane);
        V3 sum = all(Vec3{});
        for (const Node& node : nodes) {
            const V3 chord = minus(direction, all(node.direction));
            accumulate(weigh(inner(chord, chord), node), all(node.energy), sum);
        }
        store(sum, sums, lane);
    }
}

}  // namespace

// With r = 1 / (1 + sharpness chord²), the weight is cosine r². Its mean over a node adds half the node's variance
// times the Laplacian of r², which is 8 sharpness r³ (2 - 3 r). That lets nodes be much larger for the same error.
void convolveGgx(std::span<const SkyNode> nodes, float alpha, const TileVectors& directions, TileVectors& sums) {
    const float sharpness = (1 - square(alpha)) / (4 * square(alpha));
    convolve(nodes, directions, sums, [sharpness](V chord2, const SkyNode& node) HWY_ATTR {
        const V r = all(1) / hn::MulAdd(chord2, all(sharpness), all(1));
        const V bend = hn::MulAdd(r, all(-12 * sharpness), all(8 * sharpness)) * r;
        return hn::Max(hn::MulAdd(chord2, all(-0.5f), all(1)), all(0)) * (r * r) *
               hn::MulAdd(bend, all(node.variance), all(1));
    });
}

// With d the chord as a vector and u = 1 / (d.d + core), the weight is cosine u². If d varies with the covariance C,
// the mean of u² is, to second order, u² (1 - 2 u trace(C) + 12 u² d'Cd). A texel with the sides a and b has C = (aa' +
// bb') / 12, and a node adds its variance v along each axis. As u d.d = 1 - u core, the bracket is
//
//     1 + u (8 v - (a.a + b.b) / 6 + u ((d.a)² + (d.b)² - 12 v core)).
//
// One variance for both axes would not do for the texel: at a cube's corner it is a rhombus of 60 degrees.
void convolveGgxOverTexels(std::span<const SkyNode> nodes, float alpha, const TileTexels& texels, TileVectors& sums) {
    const float core = coreOf(alpha);
    for (size_t lane = 0; lane < kTileSamples; lane += hn::Lanes(kFloats)) {
        const V3 centre = load(texels.centres, lane), across = load(texels.across, lane),
                 down = load(texels.down, lane);
        const V spread = squarePlus(across, inner(down, down)) * all(-1.0f / 6);
        V3 sum = all(Vec3{});
        for (const SkyNode& node : nodes) {
            const V3 chord = minus(centre, all(node.direction));
            const V widened = squarePlus(chord, all(core)), u = all(1) / widened;
            const V a = inner(chord, across), b = inner(chord, down), variance = all(node.variance);
            const V first = hn::MulAdd(variance, all(8), spread);
            const V second = hn::MulAdd(a, a, hn::MulAdd(b, b, variance * all(-12 * core)));
            const V bracket = hn::MulAdd(hn::MulAdd(second, u, first), u, all(1));
            accumulate(cosineAt(widened, core) * (u * u) * bracket, all(node.energy), sum);
        }
        store(sum, sums, lane);
    }
}

void weighGgx(std::span<const SkyNode> leaves, float alpha, std::span<const TileSamples> samples,
              std::span<TileWeights> weights) {
    const float core = coreOf(alpha);
    for (size_t lane = 0; lane < kTileSamples; lane += hn::Lanes(kFloats)) {
        for (size_t i = 0; i < leaves.size(); ++i) {
            const V3 direction = all(leaves[i].direction);
            V sum = all(0);
            for (const TileSamples& sample : samples) {
                const V widened = squarePlus(minus(load(sample.directions, lane), direction), all(core));
                sum = hn::MulAdd(hn::Load(kFloats, &sample.shares[lane]) / (widened * widened), cosineAt(widened, core),
                                 sum);
            }
            hn::Store(sum * all(leaves[i].solidAngle), kFloats, &weights[i][lane]);
        }
    }
}

void addWeighted(std::span<const Vec3> radiances, std::span<const TileWeights> weights, TileVectors& sums) {
    // Four vectors at once give twelve sums that do not wait for each other.
    const size_t step = hn::Lanes(kFloats);
    for (size_t lane = 0; lane < kTileSamples; lane += 4 * step) {
        V3 first = load(sums, lane), second = load(sums, lane + step);
        V3 third = load(sums, lane + 2 * step), fourth = load(sums, lane + 3 * step);
        for (size_t i = 0; i < radiances.size(); ++i) {
            const V3 radiance = all(radiances[i]);
            const float* row = &weights[i][lane];
            accumulate(hn::Load(kFloats, row), radiance, first);
            accumulate(hn::Load(kFloats, row + step), radiance, second);
            accumulate(hn::Load(kFloats, row + 2 * step), radiance, third);
            accumulate(hn::Load(kFloats, row + 3 * step), radiance, fourth);
        }
        store(first, sums, lane);
        store(second, sums, lane + step);
        store(third, sums, lane + 2 * step);
        store(fourth, sums, lane + 3 * step);
    }
}

// Near the horizon the weight is max(c, 0) exp(-e c). Over a node whose cosines have the variance v, its mean is
// exp(-e c) exp(e² v / 2) times the mean of the ramp about c - e v, which is taken over a box of that variance. The
// horizon may then cut through a node, so nodes can be as large as the ring is wide.
void convolveCharlie(std::span<const SkyNode> nodes, const CharlieTable& table, float texelVariance,
                     const TileVectors& directions, TileVectors& sums) {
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
    convolve<Blurred>(blurred, directions, sums, [&](V chord2, const Blurred& node) HWY_ATTR {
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
HWY_EXPORT(convolveGgxOverTexels);
HWY_EXPORT(weighGgx);
HWY_EXPORT(addWeighted);
HWY_EXPORT(convolveCharlie);
HWY_EXPORT(integrateGgx);

void convolveGgx(std::span<const SkyNode> nodes, float alpha, const TileVectors& directions, TileVectors& sums) {
    HWY_DYNAMIC_DISPATCH(convolveGgx)(nodes, alpha, directions, sums);
}

void convolveGgxOverTexels(std::span<const SkyNode> nodes, float alpha, const TileTexels& texels, TileVectors& sums) {
    HWY_DYNAMIC_DISPATCH(convolveGgxOverTexels)(nodes, alpha, texels, sums);
}

void weighGgx(std::span<const SkyNode> leaves, float alpha, std::span<const TileSamples> samples,
              std::span<TileWeights> weights) {
    HWY_DYNAMIC_DISPATCH(weighGgx)(leaves, alpha, samples, weights);
}

void addWeighted(std::span<const Vec3> radiances, std::span<const TileWeights> weights, TileVectors& sums) {
    HWY_DYNAMIC_DISPATCH(addWeighted)(radiances, weights, sums);
}

CharlieTable::CharlieTable(float power)
    : exponent(power), firstCosine(-std::min(4 / power, 0.25f)), lastCosine(std::min(25 / power, 1.0f)), falloff(4096) {
    for (size_t i = 0; i + 1 < falloff.size(); ++i)
        falloff[i] = std::pow(1 - std::lerp(firstCosine, lastCosine, float(i) / float(falloff.size() - 1)), power);
}

void convolveCharlie(std::span<const SkyNode> nodes, const CharlieTable& table, float texelVariance,
                     const TileVectors& directions, TileVectors& sums) {
    HWY_DYNAMIC_DISPATCH(convolveCharlie)(nodes, table, texelVariance, directions, sums);
}

Vec2 integrateGgx(float nDotV, float alpha, const CapSamples& samples) {
    return HWY_DYNAMIC_DISPATCH(integrateGgx)(nDotV, alpha, samples);
}

}  // namespace bake
#endif
