// Baked light for things that move.
#pragma once

#include "bake/format/probes.h"

namespace bake {

/// Blends the eight probes around a position, but for those behind a wall: the static layer, plus each dynamic one
/// times its entry of `colors`, or 1 past their end. Outside the grid it takes the nearest place in it. The result is
/// for bake_evaluateSh().
IrradianceSh sampleProbes(const ProbeGrid& grid, Vec3 position, std::span<const Vec3> colors = {});

struct ObjectLight {
    IrradianceSh sh{};
    /// The key light that gives the most. It is not in `sh`, which would blur it by a tenth: add its illuminance times
    /// the cosine over pi.
    KeyLightSample key;
};

/// sampleProbes() and the grid's key lights, whose shadows are averaged over a ball. Give the object's radius, or it
/// will flash as it crosses an edge.
ObjectLight lightObject(const ProbeGrid& grid, Vec3 centre, float radius, std::span<const Vec3> colors = {});

}  // namespace bake
