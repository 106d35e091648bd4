// How far apart two pictures of light are, as one number to hold against a tolerance.
#pragma once

#include <string>

#include "bake/image/image.h"

namespace bake {

struct Difference {
    double amount = 0;    ///< Infinite if the two cannot be compared.
    std::string detail;   ///< What differs most.
    Image before, after;  ///< Of that part; may be empty.

    /// Keeps the greater.
    void include(Difference other, const std::string& part = {});
};

/// The largest of three measures, so that a fault cannot vanish in a mean: the relative L1 difference of the whole,
/// a third of that of the worst 16x16 block, and a twentieth of that of the worst texel. A block or a texel is measured
/// against its own light plus a share of the mean, since a change in the near dark shows to nobody.
Difference compareImages(Image before, Image after);

/// For values that are not light, such as a table's: each is measured against 1.
Difference compareTables(Image before, Image after);

std::string percent(double share);

}  // namespace bake
