// What the reference's tests share.
#pragma once

#include "bake/image/cube_map.h"
#include "bake/image/texel_codec.h"
#include "bake/preview/reference_tracer.h"
#include "support/fixtures.h"

namespace bake::test {

constexpr Vec3 kUp{0, 1, 0};
constexpr Vec3 kWhite{1, 1, 1};

/// Gives the set an environment whose faces have 8 texels a side.
inline BakedCubemap& addSky(StageSet& set, const std::function<Vec3(Vec3)>& radiance) {
    constexpr int kSide = 8;
    CubeMap cube(kSide);
    for (size_t i = 0; i < cube.texels.size(); ++i) cube.texels[i] = radiance(cubeDirection(cube.texelOf(i), kSide));
    const TexelView view{{kSide, kSide, 0, 6}, 3, {asFloats(cube.texels)}};
    return set.baked.environment.emplace(BakedCubemap{{encodeTexels(view, PixelFormat::Rgba32f)}});
}

inline Surface flipped(Surface surface) {
    for (Triangle& triangle : surface.triangles) std::swap(triangle[1], triangle[2]);
    for (Vec3& normal : surface.normals) normal = -normal;
    return surface;
}

/// Irradiance / pi, with every surface Lambertian.
inline Vec3 lightAt(const StageSet& set, Vec3 position, Vec3 normal, int samples) {
    return ReferenceTracer(set, {.view = "diffuse"}).irradiance(position, normal, samples);
}

/// The share of a level point's light that comes from a square which is centred over it, and parallel to it.
inline float formFactorOfSquare(float side, float height) {
    const float x = side / 2 / height;
    const float ratio = x / std::sqrt(1 + x * x);
    return 4 / kPi * ratio * std::atan(ratio);
}

}  // namespace bake::test
