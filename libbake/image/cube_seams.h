// Whether six pictures join into a cube, and how they would have to lie to do so.
#pragma once

#include <optional>
#include <span>

#include "bake/image/cube_map.h"

namespace bake {

/// Which of the given faces goes to each place of the cube, and how many quarters it is first turned clockwise.
struct Arrangement {
    std::array<int, 6> source{0, 1, 2, 3, 4, 5};
    std::array<int, 6> turns{};
    bool operator==(const Arrangement&) const = default;
};

CubeMap arranged(const CubeMap& faces, const Arrangement& arrangement);

struct Seams {
    int open = 0;         ///< Of the cube's twelve edges, those across which the picture jumps.
    int openAtPlain = 0;  ///< Those of them at a face of one colour, which is often left so on purpose.
};

/// Faces of under four pixels have no seams to speak of.
Seams findSeams(const CubeMap& faces, const Arrangement& arrangement = {});

/// The faces as they are given, unless they clearly join better with the sides in another order, the poles turned, or
/// the back upside down. +Z stays where it is.
Arrangement bestArrangement(const CubeMap& faces);

/// Whether a square of a picture has one colour, away from its borders, where a lossy format rings. If so, gives it.
std::optional<Vec3> plainColorOf(std::span<const Vec3> pixels, int stride, int size);

/// Whether the left and right edges differ far more than any other two neighbouring columns.
bool hasOpenSeam(const Image& equirect);

}  // namespace bake
