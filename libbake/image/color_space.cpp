#include "bake/image/color_space.h"

#include "bake/core/parallel.h"
#include "bake/image/srgb.h"

namespace bake {
namespace {

struct Matrix {
    Vec3 x, y, z;  ///< Columns.
};

Vec3 operator*(const Matrix& m, Vec3 v) { return m.x * v.x + m.y * v.y + m.z * v.z; }

/// The v for which m v = wanted, by Cramer's rule.
Vec3 solve(const Matrix& m, Vec3 wanted) {
    const Vec3 volumes{dot(wanted, cross(m.y, m.z)), dot(wanted, cross(m.z, m.x)), dot(wanted, cross(m.x, m.y))};
    return volumes / dot(m.x, cross(m.y, m.z));
}

Vec3 xyzOf(Vec2 chromaticity) { return {chromaticity.x, chromaticity.y, 1 - chromaticity.x - chromaticity.y}; }

/// The primaries are scaled so that they add up to the white, at luminance 1.
Matrix xyzFromRgb(const Primaries& primaries) {
    const Matrix unscaled{xyzOf(primaries.red), xyzOf(primaries.green), xyzOf(primaries.blue)};
    const Vec3 scale = solve(unscaled, xyzOf(primaries.white) / primaries.white.y);
    return {unscaled.x * scale.x, unscaled.y * scale.y, unscaled.z * scale.z};
}

Vec3 adaptedToD65(Vec3 xyz, Vec2 white) {
    constexpr Matrix kConesFromXyz{
        {0.8951f, -0.7502f, 0.0389f}, {0.2664f, 1.7135f, -0.0685f}, {-0.1614f, 0.0367f, 1.0296f}};
    const Vec3 from = kConesFromXyz * (xyzOf(white) / white.y);
    const Vec3 to = kConesFromXyz * (xyzOf(kD65) / kD65.y);
    const Vec3 gains{to.x / from.x, to.y / from.y, to.z / from.z};
    return solve(kConesFromXyz, (kConesFromXyz * xyz) * gains);
}

Matrix rec709From(const Primaries& primaries) {
    const bool isXyz = primaries.red == kCieXyz.red && primaries.green == kCieXyz.green;
    const Matrix source = xyzFromRgb(primaries), target = xyzFromRgb(kRec709);
    const auto convert = [&](Vec3 xyz) { return solve(target, isXyz ? xyz : adaptedToD65(xyz, primaries.white)); };
    return {convert(source.x), convert(source.y), convert(source.z)};
}

float nitsFromPq(float value) {
    constexpr float kM1 = 2610.0f / 16384, kM2 = 2523.0f / 32, kC1 = 107.0f / 128, kC2 = 2413.0f / 128,
                    kC3 = 2392.0f / 128, kPeakNits = 10000;
    const float root = std::pow(saturate(value), 1 / kM2);
    return kPeakNits * std::pow(std::max(root - kC1, 0.0f) / (kC2 - kC3 * root), 1 / kM1);
}

float sceneLightFromHlg(float value) {
    constexpr float kA = 0.17883277f, kB = 0.28466892f, kC = 0.55991073f;
    return value <= 0.5f ? value * value / 3 : (std::exp((value - kC) / kA) + kB) / 12;
}

float linearFrom(float value, const Transfer& transfer) {
    constexpr float kHlgDiffuseWhite = 0.75f;
    switch (transfer.curve) {
        case Transfer::Curve::Linear: return value;
        case Transfer::Curve::Srgb: return linearFromSrgb(value);
        case Transfer::Curve::Power: return std::pow(std::max(value, 0.0f), transfer.exponent);
        case Transfer::Curve::Rec709:
            return value < 0.081f ? value / 4.5f : std::pow((value + 0.099f) / 1.099f, 1 / 0.45f);
        case Transfer::Curve::Pq: return nitsFromPq(value);
        case Transfer::Curve::Hlg: return sceneLightFromHlg(value) / sceneLightFromHlg(kHlgDiffuseWhite);
    }
    return value;
}

}  // namespace

bool convertToRec709(std::span<Vec3> pixels, const Primaries& primaries) {
    const Matrix matrix = rec709From(primaries);
    if (!isFinite(matrix.x) || !isFinite(matrix.y) || !isFinite(matrix.z)) return false;
    // Files state Rec. 709 to three or four digits, or adapted to another white. Those are left exactly as they are.
    constexpr float kSame = 3e-3f;
    const Vec3 change =
        max(abs(matrix.x - Vec3{1, 0, 0}), max(abs(matrix.y - Vec3{0, 1, 0}), abs(matrix.z - Vec3{0, 0, 1})));
    if (maxComponent(change) < kSame) return true;
    parallelBlocks(pixels.size(), 1 << 14, [&](size_t begin, size_t end) {
        for (Vec3& pixel : pixels.subspan(begin, end - begin)) {
            if (isFinite(pixel) && maxComponent(pixel) >= 0) pixel = max(matrix * pixel, Vec3{});
        }
    });
    return true;
}

Vec3 linearFrom(Vec3 stored, const Transfer& transfer) {
    return {linearFrom(stored.x, transfer), linearFrom(stored.y, transfer), linearFrom(stored.z, transfer)};
}

std::optional<Primaries> primariesOfCodePoint(int code) {
    constexpr Vec2 kCinemaWhite{0.314f, 0.351f};
    switch (code) {
        case 1:
        case 2: return kRec709;  // 2 is "not stated"
        case 5: return kRec601Pal;
        case 6:
        case 7: return kRec601Ntsc;
        case 9: return kRec2020;
        case 10: return kCieXyz;
        case 11: return Primaries{kDisplayP3.red, kDisplayP3.green, kDisplayP3.blue, kCinemaWhite};
        case 12: return kDisplayP3;
        default: return {};
    }
}

std::optional<Transfer> transferOfCodePoint(int code) {
    using enum Transfer::Curve;
    switch (code) {
        case 1:
        case 6:
        case 14:
        case 15: return Transfer{Rec709};
        case 4: return Transfer{Power, 2.2f};
        case 5: return Transfer{Power, 2.8f};
        case 8: return Transfer{Linear};
        case 2:  // not stated
        case 13: return Transfer{Srgb};
        case 16: return Transfer{Pq};
        case 18: return Transfer{Hlg};
        default: return {};
    }
}

}  // namespace bake
