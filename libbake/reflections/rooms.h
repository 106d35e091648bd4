// The box that a place seems to stand in.
#pragma once

#include "bake/format/reflections.h"
#include "bake/trace/obstacles.h"

namespace bake {

/// What a few rays from a place find.
struct Outlook {
    float clearance = 0;  ///< A soft minimum of the distances. It is small in a doorway.
    float openness = 0;   ///< That, less the share of the sky, which needs no probe.
    float enclosure = 0;  ///< The share of rays that meet something other than ground.
    bool buried = false;  ///< It lies inside something, or behind a one-sided wall.
};

Outlook outlookFrom(const Obstacles& obstacles, Vec3 place);

/// A probe with no tiles. A side with no wall is far away, and its reach ends there with `bounds`.
ReflectionProbe fitRoom(const Obstacles& obstacles, Vec3 centre, const Box& bounds);

}  // namespace bake
