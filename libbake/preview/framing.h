// Where to look from in a scene that has no camera.
#pragma once

#include <optional>

#include "bake/scene/scene.h"

namespace bake {

/// The part of a scene that is worth looking at: what is lit, without a ground or a backdrop that is far larger than
/// the rest.
struct Detail {
    std::vector<uint32_t> surfaces;
    Box bounds;  ///< The surfaces may reach past it.
};

Detail detailOf(const Scene& scene);

struct Viewpoint {
    Vec3 eye, target;
};

/// A view across the room, if over a quarter of the free space in the detail's bounds is indoors.
std::optional<Viewpoint> viewFromInside(const Scene& scene, const Detail& detail);

}  // namespace bake
