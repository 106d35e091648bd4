// The steps of assignRoles(), in their order. For this module's own files.
#pragma once

#include "bake/core/journal.h"
#include "bake/roles/detail.h"

namespace bake {

/// What names, extensions, animations and marks say outright.
void takeDeclaredRoles(Scene& scene, Journal& journal);

/// `drawn` is a Tracer of Blockers::Drawn.
void findBackdrops(Scene& scene, const Pieces& pieces, const Tracer& drawn, Journal& journal);
void findOutlines(Scene& scene, const Pieces& pieces, const Tracer& drawn, Journal& journal);
void findDecals(Scene& scene, const Pieces& pieces, const SceneDetail& detail, const Tracer& drawn, Journal& journal);
void findFittings(Scene& scene, const Pieces& pieces, const SceneDetail& detail, const Tracer& drawn, Journal& journal);

inline bool showsBothSides(const Scene& scene, const Surface& surface) {
    return scene.isTwoSided(surface) || surface.role.paired;
}

/// Whether it is still taken for an ordinary thing, and no mark says that it must stay one.
inline bool isUndecided(const Scene& scene, const Surface& surface) {
    return scene.takesPart(surface) && surface.role.texelShare > 0 && !scene.marksOf(surface).fixed;
}

}  // namespace bake
