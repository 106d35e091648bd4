#include "bake/core/harmonics.h"

#include "bake/core/sampling.h"

namespace bake {
namespace {

IrradianceSh damped(IrradianceSh sh, float keep) {
    // A heat kernel: band l keeps keep^(l (l + 1) / 2).
    for (size_t i = 1; i < sh.size(); ++i) sh[i] *= i < 4 ? keep : keep * keep * keep;
    return sh;
}

/// The lowest value of one channel: the best of a lattice, then a shrinking search around it.
float lowest(const IrradianceSh& sh, int channel) {
    constexpr uint32_t kDirections = 256;
    // The first step, in radians, is a little over the lattice's spacing. The last is a tenth of a degree.
    constexpr float kFirstStep = 0.3f, kShrink = 0.85f;
    constexpr int kRounds = 32;
    Vec3 best;
    float low = INFINITY;
    const auto tryDirection = [&](Vec3 normal) {
        const float value = evaluateSh(sh, normal)[channel];
        if (value < low) {
            low = value;
            best = normal;
        }
    };
    for (uint32_t i = 0; i < kDirections; ++i) tryDirection(uniformDirection(latticePoint(i, kDirections), -1));
    float step = kFirstStep;
    for (int round = 0; round < kRounds; ++round) {
        const Frame frame = Frame::around(best);
        for (const Vec3 side : {frame.x, -frame.x, frame.y, -frame.y}) tryDirection(normalize(frame.z + side * step));
        step *= kShrink;
    }
    return low;
}

bool staysPositive(const IrradianceSh& sh) {
    constexpr float kMargin = 1e-3f;  // covers what the search misses along a shallow valley
    for (int channel = 0; channel < 3; ++channel) {
        if (lowest(sh, channel) < kMargin * sh[0][channel]) return false;
    }
    return true;
}

}  // namespace

IrradianceSh windowed(const IrradianceSh& sh) {
    if (staysPositive(sh)) return sh;
    // A bisection for the most that can be kept, to one part in 4,096.
    constexpr int kHalvings = 12;
    float good = 0, bad = 1;
    for (int step = 0; step < kHalvings; ++step) {
        const float middle = (good + bad) / 2;
        if (staysPositive(damped(sh, middle))) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    return damped(sh, good);
}

}  // namespace bake
