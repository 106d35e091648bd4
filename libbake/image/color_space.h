// From the colour that a file states to linear Rec. 709.
#pragma once

#include <optional>
#include <span>

#include "bake/format/vector.h"

namespace bake {

/// CIE xy chromaticities.
struct Primaries {
    Vec2 red, green, blue, white;
    bool operator==(const Primaries&) const = default;
};

constexpr Vec2 kD65{0.3127f, 0.3290f}, kAcesWhite{0.32168f, 0.33767f};
constexpr Primaries kRec709{{0.64f, 0.33f}, {0.30f, 0.60f}, {0.15f, 0.06f}, kD65};
constexpr Primaries kRec601Pal{{0.64f, 0.33f}, {0.29f, 0.60f}, {0.15f, 0.06f}, kD65};
constexpr Primaries kRec601Ntsc{{0.63f, 0.34f}, {0.31f, 0.595f}, {0.155f, 0.07f}, kD65};
constexpr Primaries kRec2020{{0.708f, 0.292f}, {0.170f, 0.797f}, {0.131f, 0.046f}, kD65};
constexpr Primaries kDisplayP3{{0.68f, 0.32f}, {0.265f, 0.69f}, {0.15f, 0.06f}, kD65};
constexpr Primaries kAdobeRgb{{0.64f, 0.33f}, {0.21f, 0.71f}, {0.15f, 0.06f}, kD65};
constexpr Primaries kAcesAp0{{0.7347f, 0.2653f}, {0, 1}, {0.0001f, -0.077f}, kAcesWhite};
constexpr Primaries kAcesAp1{{0.713f, 0.293f}, {0.165f, 0.83f}, {0.128f, 0.044f}, kAcesWhite};
constexpr Primaries kCieXyz{{1, 0}, {0, 1}, {0, 0}, {1 / 3.0f, 1 / 3.0f}};

/// Converts linear colours in place. White becomes D65 by Bradford's transform, except in XYZ, which has no white of
/// its own. What falls outside Rec. 709 is clipped, and negative or infinite pixels are left for repairPixels().
/// False, with nothing changed, if the primaries span no colours.
bool convertToRec709(std::span<Vec3> pixels, const Primaries& primaries);

/// How stored values relate to light.
struct Transfer {
    enum class Curve {
        Linear,
        Srgb,
        Power,   ///< light = value ^ exponent
        Rec709,  ///< A camera's curve, undone.
        Pq,      ///< SMPTE ST 2084, to nits.
        Hlg,     ///< To the scene's light, with diffuse white at 1.
    };

    Curve curve = Curve::Linear;
    float exponent = 1;
};

Vec3 linearFrom(Vec3 stored, const Transfer& transfer);

/// By the code points of ITU-T H.273, which PNG and HEIF use. Nothing for one that is not known here.
std::optional<Primaries> primariesOfCodePoint(int code);
std::optional<Transfer> transferOfCodePoint(int code);

}  // namespace bake
