#pragma once

#include <array>

#include "bake/format/vector.h"

namespace bake {

/// A column-major transform, laid out as GLSL's mat4. The default is the identity.
struct Mat4 {
    std::array<Vec4, 4> columns{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
};

constexpr Vec4 operator*(const Mat4& m, Vec4 v) {
    return m.columns[0] * v.x + m.columns[1] * v.y + m.columns[2] * v.z + m.columns[3] * v.w;
}

constexpr Mat4 operator*(const Mat4& a, const Mat4& b) {
    return {{a * b.columns[0], a * b.columns[1], a * b.columns[2], a * b.columns[3]}};
}

/// For affine transforms: there is no division by w.
constexpr Vec3 transformPoint(const Mat4& m, Vec3 p) { return (m * Vec4{p.x, p.y, p.z, 1}).xyz(); }
constexpr Vec3 transformDirection(const Mat4& m, Vec3 d) { return (m * Vec4{d.x, d.y, d.z, 0}).xyz(); }

}  // namespace bake
