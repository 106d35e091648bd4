// How many texels a side of a face needs, as a factor of the usual texels per metre.
#pragma once

#include "bake/roles/sides.h"

namespace bake {

/// For a side that cannot be seen. It is not zero, so that a side which was misjudged is blurred, and not black.
constexpr float kNeedOfUnseen = 1 / 16.0f;

struct FaceNeeds {
    float front = 1, back = 1;
};

/// One for each of the survey's faces. Each is a power of two, up to 1. Those of scenery are for far from the detail.
std::vector<FaceNeeds> findNeeds(const Survey& survey, std::span<const FaceSides> sides);

}  // namespace bake
