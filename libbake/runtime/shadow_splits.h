// Shadow spheres: an artist marks what matters, and each light gives every sphere that it sees a shadow map of its own.
#pragma once

#include <span>
#include <string_view>

#include "bake/runtime/frustum.h"

namespace bake {

constexpr size_t kMaxShadowSplits = 8;

struct ShadowSphere {
    Vec3 centre;
    float radius = 1;
};

/// Whether a scene's node is a shadow sphere: its name starts with "shadow_sphere", in any case, with or without the
/// underscore. Its position is the centre, and its scale the radius.
bool isShadowSphereName(std::string_view name);

struct ShadowLight {
    enum class Type { Point, Spot, Directional };
    Type type = Type::Directional;
    Vec3 position, direction{0, -1, 0};
    float outerConeAngle = kPi / 4, range = INFINITY;
};

/// One layer of a light's shadow map, with the uniforms of shadow_bias.glsl and shadow.glsl.
struct ShadowSplit {
    Mat4 clipFromWorld;
    Vec4 eye;  ///< w is 1 for a perspective split, and 0 for an orthographic one.
    Vec3 forward, texelX, texelY;
    float texelSize = 0;  ///< In metres, one metre ahead if it is a perspective split.
};

struct ShadowSplits {
    std::array<ShadowSplit, kMaxShadowSplits> splits;
    size_t count = 0;
};

/// First the spheres that both the light and the camera see, densest first, as many as there is room for. Then what
/// covers the rest of the light: one split, or six around a point light. `casters` bounds all that casts or receives
/// a shadow. It allocates nothing.
ShadowSplits selectShadowSplits(const ShadowLight& light, std::span<const ShadowSphere> spheres,
                                const Mat4& cameraClipFromWorld, const Box& casters, int mapSize);

}  // namespace bake
