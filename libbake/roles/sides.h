// Which sides of a scene's faces can be seen.
#pragma once

#include "bake/roles/detail.h"

namespace bake {

/// What the searches for sides and for needs both work on. The scene has its roles, and must outlive it.
struct Survey {
    explicit Survey(const Scene& source);

    const Scene& scene;
    const Tracer tracer;
    const Pieces pieces;
    const Faces faces;
    const SceneDetail detail;

    bool isVast(const Face& face) const { return detail.vast[pieces.ofTriangle[face.surface][face.triangles[0]]]; }
};

struct FaceSide {
    bool seen = false;  ///< It opens on the sky, or on a space with a light or a camera in it.
    float room = 0;     ///< If it is not seen: how far its rays go, on the whole.
};

/// The back of a one-sided face is never seen.
struct FaceSides {
    FaceSide front, back;
};

/// The fronts that are looked into. The others count as seen.
enum class Fronts { OfTwoSided, AlsoLarge };

/// One for each of the survey's faces.
std::vector<FaceSides> findSeenSides(const Survey& survey, Fronts fronts);

}  // namespace bake
