// The visibility cone, and the four numbers that store it.
#pragma once

#include "bake/core/sampling.h"
#include "bake/format/octahedral.h"

namespace bake {

/// The directions in which a point sees the sky.
struct VisibilityCone {
    Vec3 axis{0, 0, 1};
    float aperture = 1;  ///< 1 is a half-angle of 90 degrees.
    float scale = 1;     ///< How much of the light inside the cone arrives, from 0 to 1.
};

/// The frame in which a file states a cone's axis. An object-space axis is transformed as a normal is. Tangent space is
/// glTF's: x along TANGENT, y along cross(NORMAL, TANGENT) * w, z along NORMAL.
enum class ConeSpace { Object, Tangent };

/// Orthonormal, and left-handed where the tangent's w is negative.
inline Frame tangentFrame(Vec3 normal, Vec4 tangent) {
    const Vec3 along = normalize(tangent.xyz() - normal * dot(normal, tangent.xyz()), Frame::around(normal).x);
    return {along, cross(normal, along) * (tangent.w < 0 ? -1.0f : 1.0f), normal};
}

/// Octahedral x and y of the axis with +Z at the centre, aperture and scale: each from 0 to 1.
inline Vec4 encodeCone(const VisibilityCone& cone) {
    const Vec2 axis = encodeOctahedral(cone.axis);
    return {axis.x, axis.y, saturate(cone.aperture), saturate(cone.scale)};
}

inline VisibilityCone decodeCone(Vec4 encoded) {
    return {decodeOctahedral({encoded.x, encoded.y}), encoded.z, encoded.w};
}

/// What a shader makes of a cone whose axis has unit length: 1 in the open, 0 in the dark.
inline float ambientOcclusion(const VisibilityCone& cone, Vec3 normal) {
    const float cosine = saturate(dot(cone.axis, normal));
    return (cosine + cone.aperture * (0.5f - 0.5f * cosine)) * square(std::sin(cone.aperture * kPi / 2)) * cone.scale;
}

}  // namespace bake
