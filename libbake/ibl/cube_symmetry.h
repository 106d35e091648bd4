// The 48 turns and mirrorings that take a cube onto itself. They keep every angle, so whatever depends only on the
// shapes of texels is worked out for half of a quarter of one face, and serves the whole cubemap.
#pragma once

#include <span>

#include "bake/image/cube_map.h"

namespace bake {

class CubeSymmetry {
public:
    static std::span<const CubeSymmetry> all();
    /// The half of them that mirror nothing. They come first in all().
    static std::span<const CubeSymmetry> turns() { return all().first(all().size() / 2); }

    Vec3 operator()(Vec3 v) const { return Vec3{v[axes_[0]], v[axes_[1]], v[axes_[2]]} * signs_; }

    /// Where the texels of a cubemap of one size land.
    class Indices {
    public:
        /// As Cube::indexOf() gives it.
        size_t operator()(CubeTexel texel) const {
            const Face& face = faces_[size_t(texel.face)];
            return size_t(face.first + face.byX * texel.x + face.byY * texel.y);
        }

    private:
        friend CubeSymmetry;

        struct Face {
            ptrdiff_t first, byX, byY;
        };

        std::array<Face, 6> faces_;
    };

    Indices indices(int size) const;

private:
    /// Axis i of the result is axis `axes[i]` times `signs[i]`.
    CubeSymmetry(std::array<int, 3> axes, Vec3 signs);

    std::array<int, 3> axes_;
    Vec3 signs_;
    /// In faces of 2 x 2, where the first texel of each lands, and the ones to its right and below it.
    std::array<std::array<CubeTexel, 3>, 6> landings_;
};

}  // namespace bake
