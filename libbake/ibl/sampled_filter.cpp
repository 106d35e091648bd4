#include "bake/ibl/sampled_filter.h"

#include <bit>

#include "bake/core/parallel.h"
#include "bake/core/sampling.h"

namespace bake {
namespace {

/// Keeps a quotient defined where nothing has any weight.
constexpr float kLeastWeight = 1e-30f;

/// Both kernels are max(cosine, 0) times this density. `chord2` is the squared distance between two unit vectors, which
/// is 2 (1 - cosine).
float lobeDensity(const Lobe& lobe, float chord2) {
    if (lobe.kind == LobeKind::Charlie) {
        return chord2 > 2 ? 0 : (lobe.exponent() + 1) * std::pow(chord2 / 2, lobe.exponent()) / (2 * kPi);
    }
    const float alpha2 = square(lobe.alpha());
    return alpha2 / (4 * kPi * square(alpha2 + (1 - alpha2) * chord2 / 4));
}

/// About +Z, with lobeDensity(). `drop` is 1 - cosine, from the inverse of that density's integral.
Vec3 drawFromLobe(const Lobe& lobe, Vec2 u) {
    const float alpha2 = square(lobe.alpha());
    const float drop = lobe.kind == LobeKind::Charlie ? std::pow(u.x, 1 / (lobe.exponent() + 1))
                                                      : 2 * alpha2 * u.x / (1 - u.x + alpha2 * u.x);
    const float ring = std::sqrt(drop * (2 - drop));
    return {ring * std::cos(2 * kPi * u.y), ring * std::sin(2 * kPi * u.y), 1 - drop};
}

/// Directions with a density in proportion to luminance, in the order of their texels.
std::vector<Vec3> drawFromSky(const CubeMap& sky, uint32_t count, double& totalLuminance) {
    const Grid<float> angles = texelSolidAngles(sky.size);
    std::vector<double> running(sky.texels.size());
    totalLuminance = 0;
    for (size_t i = 0; i < running.size(); ++i) {
        totalLuminance += luminance(sky.texels[i]) * angles.pixels[i % angles.pixels.size()];
        running[i] = totalLuminance;
    }
    std::vector<Vec3> directions(count);
    Random random(0);
    for (uint32_t i = 0; i < count; ++i) {
        const auto index =
            size_t(std::ranges::lower_bound(running, (i + 0.5) / count * totalLuminance) - running.begin());
        directions[i] = normalize(cubePoint(sky.texelOf(index), sky.size, random.uniform2()));
    }
    return directions;
}

/// The side of the coarsest cubemap that the lobe cannot tell from the source.
int skySizeFor(const Lobe& lobe, int sourceSize) {
    // A face is about 2 radians across, so this gives four texels to the lobe's width.
    constexpr float kSizeTimesWidth = 8, kLeastWidth = 1e-3f;
    constexpr int kLeastSize = 128;
    const auto needed = int(std::bit_ceil(unsigned(kSizeTimesWidth / std::max(lobe.width(), kLeastWidth))));
    return std::min(sourceSize, std::max(kLeastSize, needed));
}

/// Interleaved gradient noise (Jimenez 2014): neighbours differ as much as they can.
float blueNoise(CubeTexel texel) {
    return fraction(52.9829189f *
                    fraction(0.06711056f * float(texel.x + 37 * texel.face) + 0.00583715f * float(texel.y)));
}

}  // namespace

// About a normal, the blurred sky is the integral of L K over that of K, where K = max(cosine, 0) p.
//
// With as many samples of the lobe (density p) as of the sky (density q), the balance heuristic gives each the weight
// K / (p + q). Dividing by the sum of the weights keeps a constant sky exact, for a bias that falls as 1 / count.
CubeMap filterBySampling(const CubeMap& source, const Lobe& lobe, int size, const SamplingSettings& settings) {
    // Each texel takes one of these interleaved sets of the sky's samples, so that neighbours do not share their error.
    constexpr uint32_t kSkySets = 16;
    // A rough lobe covers more of the sky's detail.
    constexpr float kTimesAtRoughest = 8;
    const auto count = uint32_t(float(settings.samples) * (1 + (kTimesAtRoughest - 1) * lobe.roughness));
    const CubeMap sky = resized(source, skySizeFor(lobe, source.size));
    double totalLuminance = 0;
    const std::vector<Vec3> fromSky = drawFromSky(sky, count * kSkySets, totalLuminance);
    CubeMap result(size);
    if (totalLuminance == 0) return result;
    std::vector<Vec3> fromLobe(count);
    for (uint32_t i = 0; i < count; ++i) fromLobe[i] = drawFromLobe(lobe, latticePoint(i, count));

    parallelBlocks(result.texels.size(), 16, [&](size_t begin, size_t end) {
        for (size_t index = begin; index < end; ++index) {
            const CubeTexel texel = result.texelOf(index);
            const float noise = settings.turnFrames ? blueNoise(texel) : 0;
            const float cosine = std::cos(2 * kPi * noise), sine = std::sin(2 * kPi * noise);
            Vec3 sum;
            float total = kLeastWeight;
            for (uint32_t i = 0; i < count; ++i) {
                // The R2 sequence spreads the normals over the texel, each weighted by the solid angle around it.
                const Vec3 point = cubePoint(texel, size, {unitFloat(i * 0xc13fa9a9u), unitFloat(i * 0x91e10da5u)});
                const float inverse = 1 / length(point);
                const Frame frame = Frame::around(point * inverse);
                const Vec3 l = fromLobe[i], turned{l.x * cosine - l.y * sine, l.x * sine + l.y * cosine, l.z};
                for (const Vec3 light : {frame.toWorld(turned), fromSky[i * kSkySets + uint32_t(noise * kSkySets)]}) {
                    const float chord2 = dot(light - frame.z, light - frame.z);
                    if (chord2 >= 2) continue;
                    const Vec3 color = sky.at(cubeTexelAt(light, sky.size));
                    const float p = lobeDensity(lobe, chord2), q = float(luminance(color) / totalLuminance);
                    const float weight = (1 - chord2 / 2) * p / (p + q + kLeastWeight) * inverse * square(inverse);
                    sum += color * weight;
                    total += weight;
                }
            }
            result.texels[index] = sum / total;
        }
    });
    return result;
}

}  // namespace bake
