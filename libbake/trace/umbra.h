// Proves that a wall hides one box from another, so that no shadow ray need be traced between them.
#pragma once

#include "bake/trace/tracer.h"

namespace bake {

/// True only if `solid` stops every ray from any point of `lamp` to any point of `places`. It may also be false when
/// they are hidden: it looks for one triangle or quad that covers all, and tries only a few.
bool liesInUmbra(const Scene& scene, const Tracer& solid, const Box& lamp, const Box& places);

}  // namespace bake
