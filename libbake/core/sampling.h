// Random numbers that depend only on their seed, and the maps from the unit square to directions and triangles.
#pragma once

#include <cstdint>

#include "bake/format/vector.h"

namespace bake {

/// The SplitMix64 finaliser: every input bit reaches every output bit.
constexpr uint64_t mixBits(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
}

/// A 32-bit fixed-point fraction as a float in [0, 1).
constexpr float unitFloat(uint32_t bits) { return float(bits >> 8) * 0x1p-24f; }

/// SplitMix64. Seed it by texel or by vertex, never by thread; `stream` tells apart the uses of one seed.
class Random {
public:
    explicit constexpr Random(uint64_t seed, uint64_t stream = 0) : state_(mixBits(mixBits(seed + 1) + stream)) {}

    constexpr uint32_t bits() { return uint32_t(mixBits(state_ += 0x9e3779b97f4a7c15) >> 32); }
    constexpr float uniform() { return unitFloat(bits()); }
    constexpr float uniform(float low, float high) { return low + (high - low) * uniform(); }
    constexpr Vec2 uniform2() { return {uniform(), uniform()}; }
    constexpr uint32_t below(uint32_t bound) { return uint32_t(uint64_t{bits()} * bound >> 32); }

private:
    uint64_t state_;
};

constexpr float fraction(float x) { return x - float(int(x)); }

/// Point `index` of a Fibonacci lattice of `count` points in the unit square. With a uniformly random `shift` in
/// [0, 1)², each point is uniform in its stratum of x, so that estimates are unbiased.
constexpr Vec2 latticePoint(uint32_t index, uint32_t count, Vec2 shift = {0.5f, 0.5f}) {
    return {(float(index) + shift.x) / float(count), fraction(unitFloat(index * 0x9e3779b9u) + shift.y)};
}

/// An orthonormal, right-handed frame whose z is a given unit vector (Duff et al. 2017).
struct Frame {
    Vec3 x, y, z;

    static Frame around(Vec3 n) {
        const float sign = std::copysign(1.0f, n.z), a = -1 / (sign + n.z), b = n.x * n.y * a;
        return {{1 + sign * n.x * n.x * a, sign * b, -sign * n.x}, {b, sign + n.y * n.y * a, -n.y}, n};
    }
    constexpr Vec3 toWorld(Vec3 v) const { return x * v.x + y * v.y + z * v.z; }
    constexpr Vec3 toLocal(Vec3 v) const { return {dot(v, x), dot(v, y), dot(v, z)}; }
};

/// The unit vector at height `z` and `turn` revolutions about +Z.
inline Vec3 directionAt(float z, float turn) {
    const float ring = std::sqrt(std::max(0.0f, 1 - z * z)), angle = 2 * kPi * turn;
    return {ring * std::cos(angle), ring * std::sin(angle), z};
}

/// About +Z, with density z / pi.
inline Vec3 cosineDirection(Vec2 u) { return directionAt(std::sqrt(std::max(0.0f, 1 - u.x)), u.y); }
/// Uniform over the directions whose z is at least `minCosine`: 0 gives the hemisphere and -1 the sphere.
inline Vec3 uniformDirection(Vec2 u, float minCosine) { return directionAt(1 - u.x * (1 - minCosine), u.y); }

/// The weights of a triangle's second and third corners, uniform over its area.
inline Vec2 uniformBarycentrics(Vec2 u) {
    const float root = std::sqrt(u.x);
    return {root * (1 - u.y), root * u.y};
}

}  // namespace bake
