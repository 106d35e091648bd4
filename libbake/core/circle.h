// The unit circle, for code that needs a point of it for every ray.
#pragma once

#include "bake/format/vector.h"

namespace bake {

/// The cosine and sine of `revolutions` whole turns, from 0 to 2, to within a millionth. It has no branch and no call,
/// so that loops over it can run in vector registers, and it gives the same bits with every C library.
inline Vec2 onCircle(float revolutions) {
    // Taylor's series for half of the angle, which then lies within a quarter turn of 0.
    const int nearestTurn = (int(2 * revolutions) + 1) / 2;
    const float half = kPi * (revolutions - float(nearestTurn));
    const float x = half * half;
    const float sine =
        half * (1 + x * (-1 / 6.f + x * (1 / 120.f + x * (-1 / 5040.f + x * (1 / 362880.f - x * (1 / 39916800.f))))));
    const float cosine =
        1 + x * (-1 / 2.f +
                 x * (1 / 24.f + x * (-1 / 720.f + x * (1 / 40320.f + x * (-1 / 3628800.f + x * (1 / 479001600.f))))));
    return {1 - 2 * sine * sine, 2 * sine * cosine};
}

}  // namespace bake
