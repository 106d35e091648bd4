// For scenes that a program builds.
#pragma once

#include <functional>

#include "bake/scene/scene.h"

namespace bake {

/// A smooth grid over `place`, a function on the unit square, which also gives TEXCOORD_0. It faces along du x dv.
Surface gridSurface(int columns, int rows, const std::function<Vec3(Vec2)>& place);
/// Faces along u x v.
Surface quad(Vec3 corner, Vec3 u, Vec3 v);
Surface sphere(Vec3 centre, float radius, int rings);

enum class Facing { Outward, Inward };
Surface box(Vec3 low, Vec3 high, Facing facing = Facing::Outward);

/// Both need the same attributes.
void append(Surface& surface, const Surface& more);

/// Gives the surface a node and a material of its own, both with the material's name.
Surface& addSurface(Scene& scene, Surface surface, const Material& material);
/// Adds the light on a node of the same name.
Light& addLight(Scene& scene, Light light);

}  // namespace bake
