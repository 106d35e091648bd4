// When a switchable light is too dim to be seen, whichever of the others are on.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace bake {

/// One light's energy, by the octave of the luminance that it lies in.
class BrightnessHistogram {
public:
    void add(float luminance, float area) {
        if (luminance > 0) energies_[std::bit_cast<uint32_t>(luminance) >> kFractionBits] += double(luminance) * area;
    }

    /// The luminance that the light has in the shadows of its own room: all but the dimmest twentieth of its energy
    /// lies above it. A mean would follow the patch of sun, or the wall behind the torch. 0 for no light.
    float usual() const;

private:
    static constexpr int kFractionBits = 23;
    std::array<double, 256> energies_{};
};

/// The luminance under which a light may be left out at a place where all lights together give `total`.
///
/// It must be negligible in two ways. Beside the light's usual luminance, for when it is on alone: a doorway passes
/// about a thirtieth, so this lies beyond the room after the next. And beside the total, so that where it is the only
/// light, or one of hundreds as dim, it stays.
inline float negligibleLight(float usual, float total) {
    constexpr float kShareOfUsual = 3e-4f, kShareOfTotal = 1e-3f;
    return std::min(kShareOfUsual * usual, kShareOfTotal * total);
}

}  // namespace bake
