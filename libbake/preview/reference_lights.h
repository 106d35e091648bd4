// The reference path tracer's lights, and how it samples them.
#pragma once

#include "bake/core/sampling.h"
#include "bake/preview/shot.h"
#include "bake/scene/punctual.h"
#include "bake/trace/lamp_shape.h"

namespace bake {

/// One way in which light may reach a point. If there is none, `value` is zero.
struct ReferenceSample {
    Vec3 direction;
    Vec3 value;         ///< Radiance over density, or a lamp's illuminance over its chance.
    float density = 0;  ///< Over solid angle; infinite for a lamp, which no ray can hit.
    Ray shadowRay;      ///< What passes along it multiplies `value`.
    float bounce = 1;   ///< Multiplies it too, where it is seen only after a further bounce.
    bool live = false;  ///< The game draws it, so that things which move shadow it.
};

/// The light that a ray ran into.
struct FoundLight {
    Vec3 radiance;
    float density = 0;  ///< With which sampling the lights gives the same direction.
    float bounce = 1;
};

/// Punctual lights, of which a sample takes one.
class ReferenceLamps {
public:
    /// The obstacles must outlive it. A light that is not on one of their scene's nodes has no fitting and no marks.
    ReferenceLamps(std::span<const Light> lights, const Obstacles& obstacles);

    ReferenceSample sample(Vec3 position, Vec3 normal, Random& random) const;

private:
    struct Lamp {
        PunctualLight light;
        LampShape shape;
        float bounce;
        bool live;
    };
    std::vector<Lamp> lamps_;
};

/// Every triangle that glows.
class ReferenceEmitters {
public:
    /// The set must outlive it.
    ReferenceEmitters(const StageSet& set, const Shot& shot);

    ReferenceSample sample(Vec3 position, Random& random, uint32_t viewer = kNobody) const;
    /// What it gives off, whether or not that lights anything.
    Vec3 glowAt(const SurfacePoint& point) const;
    /// For a point that is seen from a side that glows.
    FoundLight find(const SurfacePoint& point, Vec3 direction, float distance) const;

private:
    /// The luminance by which a surface's triangles are chosen. It leaves out textures.
    float brightnessOf(uint32_t surface) const;

    const Scene& scene_;
    std::vector<Vec3> colors_;  ///< For each surface, what its switch multiplies it by.
    std::vector<SurfacePoint> triangles_;
    std::vector<double> runningPowers_;
};

/// The folder's environment, without a sun that was extracted from it. With none, it is a glowing backdrop or black.
class ReferenceSky {
public:
    ReferenceSky(const StageSet& set, const Shot& shot);

    ReferenceSample sample(Vec3 position, Random& random) const;
    FoundLight find(Vec3 direction) const;

private:
    bool black() const { return runningPowers_.empty() || !(runningPowers_.back() > 0); }
    FoundLight lightOf(size_t pixel) const;

    Image equirect_;
    std::vector<double> runningPowers_;
};

/// Each kind gets a sample of its own at every point, so that a sun cannot starve a candle.
struct ReferenceLights {
    ReferenceLights(const StageSet& set, const Shot& shot, const Obstacles& obstacles);

    /// The sum of their values estimates all the light that comes straight from a source.
    /// `viewer` is the surface that the position lies on, or kNobody.
    std::array<ReferenceSample, 4> sample(Vec3 position, Vec3 normal, uint32_t viewer, Random& random) const;

    ReferenceLamps suns;   ///< Directional lights, and the sun that was extracted from the sky.
    ReferenceLamps lamps;  ///< Point and spot lights.
    ReferenceEmitters emitters;
    ReferenceSky sky;
};

}  // namespace bake
