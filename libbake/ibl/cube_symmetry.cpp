#include "bake/ibl/cube_symmetry.h"

namespace bake {

CubeSymmetry::CubeSymmetry(std::array<int, 3> axes, Vec3 signs) : axes_(axes), signs_(signs) {
    for (int face = 0; face < 6; ++face) {
        const auto landing = [&](int x, int y) { return cubeTexelAt((*this)(cubePoint({face, x, y}, 2)), 2); };
        landings_[size_t(face)] = {landing(0, 0), landing(1, 0), landing(0, 1)};
    }
}

CubeSymmetry::Indices CubeSymmetry::indices(int size) const {
    const ptrdiff_t side = size;
    Indices result;
    for (size_t face = 0; face < 6; ++face) {
        const auto [first, right, below] = landings_[face];
        result.faces_[face] = {first.face * side * side + (first.y * side + first.x) * (side - 1),
                               (right.y - first.y) * side + right.x - first.x,
                               (below.y - first.y) * side + below.x - first.x};
    }
    return result;
}

std::span<const CubeSymmetry> CubeSymmetry::all() {
    static const std::vector<CubeSymmetry> symmetries = [] {
        std::vector<CubeSymmetry> found;
        std::array axes{0, 1, 2};
        do {
            for (int negated = 0; negated < 8; ++negated) {
                const auto signOf = [&](int axis) { return (negated >> axis & 1) != 0 ? -1.0f : 1.0f; };
                found.push_back({axes, {signOf(0), signOf(1), signOf(2)}});
            }
        } while (std::ranges::next_permutation(axes).found);
        std::stable_partition(found.begin(), found.end(), [](const CubeSymmetry& symmetry) {
            return dot(cross(symmetry({1, 0, 0}), symmetry({0, 1, 0})), symmetry({0, 0, 1})) > 0;
        });
        return found;
    }();
    return symmetries;
}

}  // namespace bake
