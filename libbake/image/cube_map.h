// Cubemaps as OpenGL samples them: faces +X -X +Y -Y +Z -Z, each with its top row first.
#pragma once

#include "bake/image/image.h"

namespace bake {

struct CubeTexel {
    int face = 0, x = 0, y = 0;
};

template <class Value>
struct Cube {
    int size = 0;
    std::vector<Value> texels;

    Cube() = default;
    explicit Cube(int side, const Value& fill = {}) : size(side), texels(6 * size_t(side) * size_t(side), fill) {}

    size_t indexOf(CubeTexel t) const { return (size_t(t.face) * size_t(size) + size_t(t.y)) * size_t(size) + t.x; }
    CubeTexel texelOf(size_t index) const {
        return {int(index / size_t(size) / size_t(size)), int(index % size_t(size)), int(index / size_t(size) % size)};
    }
    Value& at(CubeTexel texel) { return texels[indexOf(texel)]; }
    const Value& at(CubeTexel texel) const { return texels[indexOf(texel)]; }
};

using CubeMap = Cube<Vec3>;

/// The point of the cube at (u, v) on a face; both run from -1 to 1. `out` is its distance along the face's axis.
constexpr Vec3 cubePoint(int face, float u, float v, float out = 1) {
    switch (face) {
        case 0: return {out, -v, -u};
        case 1: return {-out, -v, u};
        case 2: return {u, out, v};
        case 3: return {u, -out, -v};
        case 4: return {u, -v, out};
        default: return {-u, -v, -out};
    }
}

/// `inside` is the place in the texel, from 0 to 1.
constexpr Vec3 cubePoint(CubeTexel texel, int size, Vec2 inside = {0.5f, 0.5f}) {
    const float step = 2 / float(size);
    return cubePoint(texel.face, (float(texel.x) + inside.x) * step - 1, (float(texel.y) + inside.y) * step - 1);
}

inline Vec3 cubeDirection(CubeTexel texel, int size) {
    const Vec3 point = cubePoint(texel, size);
    return point * (1 / length(point));
}

/// The texel that a direction of any length meets.
inline CubeTexel cubeTexelAt(Vec3 d, int size) {
    const Vec3 a = abs(d);
    const auto texel = [size](int face, float u, float v, float major) {
        const float scale = 0.5f * float(size) / major, half = 0.5f * float(size);
        return CubeTexel{face, std::clamp(int(u * scale + half), 0, size - 1),
                         std::clamp(int(v * scale + half), 0, size - 1)};
    };
    if (a.x >= a.y && a.x >= a.z) return d.x > 0 ? texel(0, -d.z, -d.y, a.x) : texel(1, d.z, -d.y, a.x);
    if (a.y >= a.z) return d.y > 0 ? texel(2, d.x, d.z, a.y) : texel(3, d.x, -d.z, a.y);
    return d.z > 0 ? texel(4, d.x, -d.y, a.z) : texel(5, -d.x, -d.y, a.z);
}

/// The solid angle of each texel of one face.
Grid<float> texelSolidAngles(int size);

/// Each new texel is the solid-angle mean of what it covers.
CubeMap resized(const CubeMap& cube, int size);

/// With X negated if `mirror`, then turned counter-clockwise about +Y.
CubeMap reoriented(const CubeMap& cube, bool mirror, int quarterTurns);

enum class CubeLayout { HorizontalCross, VerticalCross, HorizontalStrip, VerticalStrip };

/// The faces as they lie in a picture of the right shape, and back. Neither mirrors anything.
CubeMap cutFaces(const Image& picture, CubeLayout layout);
Image layOutFaces(const CubeMap& cube, CubeLayout layout);
/// The columns and rows of faces in a layout.
std::array<int, 2> cellsOf(CubeLayout layout);

}  // namespace bake
