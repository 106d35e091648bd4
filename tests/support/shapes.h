// Scenes in memory whose lighting is known on paper.
#pragma once

#include "bake/scene/scene.h"

namespace bake::test {

/// A Lambertian material.
Material matte(Vec3 albedo, Vec3 emission = {});

/// Each of these adds one surface with a node and a material of its own, and returns it.
Surface& addSurface(Scene& scene, Surface surface, const Material& material);
/// Faces along u x v. TEXCOORD_0 runs from 0 to 1 along u and v.
Surface& addQuad(Scene& scene, Vec3 corner, Vec3 u, Vec3 v, const Material& material);
/// Smooth-shaded.
Surface& addSphere(Scene& scene, Vec3 centre, float radius, int rings, const Material& material);

enum class Facing { Outward, Inward };
/// Six quads: -X, +X, -Y, +Y, -Z, +Z.
void addBox(Scene& scene, Vec3 low, Vec3 high, const Material& material, Facing facing = Facing::Outward);

/// Adds the light on a node of the same name.
Light& addLight(Scene& scene, Light light);

}  // namespace bake::test
