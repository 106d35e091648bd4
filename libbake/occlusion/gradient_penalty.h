// The penalty on jumps of a function's gradient across the edges of a mesh (Kavan et al. 2011).
#pragma once

#include "bake/occlusion/proxy_mesh.h"

namespace bake {

/// The penalty on the values x at vertices is x'Px. P is symmetric, and is stored by rows, each in the order of its
/// columns. It has an entry, if only 0, for every two corners of a triangle and for every vertex with itself.
struct GradientPenalty {
    std::vector<int> starts;  ///< Where each row's entries start, and at the end their count.
    std::vector<int> columns;
    std::vector<float> values;

    /// Where that entry is. It must exist.
    int slotOf(uint32_t row, uint32_t column) const {
        const int* first = columns.data();
        return int(std::lower_bound(first + starts[row], first + starts[row + 1], int(column)) - first);
    }
};

/// An edge weighs as the lesser of its two triangles' `weights`.
GradientPenalty buildGradientPenalty(const ProxyMesh& mesh, std::span<const float> weights);

}  // namespace bake
