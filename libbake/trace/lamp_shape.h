// Where the shadow rays to a punctual light end.
#pragma once

#include "bake/trace/obstacles.h"

namespace bake {

/// A light with a radius is a ball, or for a directional light a disc in the sky. The radius only softens shadows. So
/// where the ball pokes through a wall, it is pressed flat on the lamp's own side: none of its light is lost in the
/// wall, and none appears behind it. A fitting that the ball wraps whole, such as a bulb, is no wall and blocks
/// nothing.
class LampShape {
public:
    /// `index` is the light's place in the scene, if it has one. The obstacles must outlive it.
    LampShape(const Light& light, const Obstacles& obstacles, uint32_t index = kNobody);

    /// A ray of unit direction to the lamp. A uniform `u` covers its disc evenly, as `origin` sees it: u.x is the
    /// square of the distance from the middle, so that 1 is the rim, and u.y goes around.
    Ray rayFrom(Vec3 origin, Vec2 u, uint32_t viewer = kNobody) const {
        Ray ray = aim(origin, u);
        ray.viewer = viewer;
        ray.lamp = index_;
        return ray;
    }

    /// A ray that leaves the lamp, from clear of its fitting and of the surface that it may be set on.
    /// `aside` moves it off the centre, as far as the lamp's own side of the walls goes.
    Ray rayOut(Vec3 direction, Vec3 aside) const;

    /// True only if a wall stops every rayFrom() a point of the box.
    bool isHiddenFrom(const Box& places) const;

private:
    Ray aim(Vec3 origin, Vec2 u) const;
    void findFitting();
    /// How far the ball extends from the centre along a unit vector, up to `limit`.
    float extentAlong(Vec3 outward, float limit) const;
    Ray rayToCentre(Vec3 origin) const;

    const Obstacles* obstacles_;
    uint32_t index_;
    bool directional_;
    Vec3 centre_;  ///< For a directional light, the unit vector towards it.
    float radius_;
    float fitting_ = 0;     ///< What is nearer to the centre than this is the lamp's own.
    bool crowded_ = false;  ///< Something else reaches into the ball.
};

}  // namespace bake
