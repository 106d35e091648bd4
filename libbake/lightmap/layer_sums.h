// The module's vector code: summing the light of all layers at once.
#pragma once

#include <span>
#include <vector>

#include "bake/format/vector.h"

namespace bake {

/// A gather ray that met a surfel. The receiver gets `weight` times the surfel's irradiance / pi.
struct alignas(16) Link {
    Vec3 weight;
    float surfel;  ///< A whole number. As a float it is harmless in the lane that a vector load brings it to.
};

/// A colour for each layer of each surfel. A row is padded to whole vectors, and w is 0.
class LayerTable {
public:
    LayerTable(size_t rows, size_t layers) : stride_((layers + 3) / 4 * 4), values_(rows * stride_) {}

    size_t stride() const { return stride_; }
    std::span<Vec4> operator[](size_t row) { return {values_.data() + row * stride_, stride_}; }
    std::span<const Vec4> operator[](size_t row) const { return {values_.data() + row * stride_, stride_}; }

private:
    size_t stride_;
    std::vector<Vec4> values_;
};

/// Sets `sum`, a row as long as the table's, to the weighted sum of the rows that the links name.
/// Each lane sums in list order, so the result does not depend on the vector's width.
void sumLinks(std::span<const Link> links, const LayerTable& table, std::span<Vec4> sum);

}  // namespace bake
