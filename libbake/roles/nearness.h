// How the texels of scenery thin out with the distance from the detail.
#pragma once

#include "bake/roles/sides.h"

namespace bake {

/// Each thing has a reach, within which its shadow or its light falls: a few times its height over the place. Beyond
/// that, the density is (reach / distance)^1.5. With a power above 1, all the ground that lies further out takes no
/// more texels than the ground within the reach, however far it goes.
class Nearness {
public:
    explicit Nearness(const Survey& survey);

    /// The most that anything asks for within `radius` of a place, from `least` to 1. With a negative radius, it is the
    /// least within that distance.
    float needAt(Vec3 place, float radius, float least) const;

    /// The density at which all the scenery would take as many texels as the detail does.
    float evenNeed() const { return evenNeed_; }

private:
    /// One thing, or the bounds and the greatest measures of several.
    struct Thing {
        Box bounds;
        float ownHeight = 0;
        float mostHeight = 0;  ///< A pebble on a cliff is high over the valley, but casts nothing there.
    };

    void build(size_t node, std::span<Thing> things);
    void search(size_t node, size_t count, Vec3 place, float radius, float& best) const;

    std::vector<Thing> tree_;  ///< A binary tree in the order of a walk: each node is followed by its two halves.
    size_t count_ = 0;
    float evenNeed_ = 1;
};

}  // namespace bake
