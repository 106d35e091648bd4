// The one place that decides what each thing in a scene is. Both bakers and the reference path tracer ask it.
#pragma once

#include "bake/core/journal.h"
#include "bake/scene/scene.h"

namespace bake {

/// Sets each Surface::role, and lists the decisions in the journal. Shapes are judged by their proportions alone, so
/// nothing depends on the scene's unit. A node or material that is marked `static` gets no role of its own.
void assignRoles(Scene& scene, Journal& journal);

/// For cones, after assignRoles(): sets Role::facesAway where only the back of a double-sided surface is open.
void findOpenSides(Scene& scene, Journal& journal);

}  // namespace bake
