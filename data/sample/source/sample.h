// The sample: a lounge in the late afternoon. All of it is made from formulas.
#pragma once

#include "bake/gltf/document.h"
#include "bake/scene/shapes.h"

namespace bake::sample {

/// Its last node is a ball, which rollBall() sets in motion.
Scene room();
void rollBall(Document& document, uint32_t node);

// pictures.cpp
Image sky();
Rgba8Image planks();
Rgba8Image rugPattern();
/// A normal map of four bricks by eight.
Rgba8Image bricks();

// props.cpp
/// A box with rounded edges; `roundness` runs from near 0, sharp, to 1, an ellipsoid.
Surface cushion(Vec3 low, Vec3 high, float roundness);
/// Turns a smooth profile of (radius, height) about a vertical axis through `base`. Upward, it faces out.
Surface lathe(Vec3 base, const std::vector<Vec2>& profile, int steps = 24);
Surface tube(const std::function<Vec3(float)>& path, float radius, int steps, int sides = 8);
Surface knot(Vec3 centre, float size);
Surface leaves(Vec3 root, float height);
/// The word BAKE in glass tubes, in the plane of constant z through `corner`.
Surface neonLetters(Vec3 corner, float height);
Surface curtain(Vec3 top, float width, float drop);

}  // namespace bake::sample
