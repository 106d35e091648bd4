// The reference path tracer's lights, and how it samples them.
#pragma once

#include "bake/preview/shot.h"
#include "bake/scene/punctual.h"
#include "bake/trace/tracer.h"

namespace bake {

struct LightSample {
    Vec3 direction;
    float distance = INFINITY;
    Vec3 value;         ///< Radiance over density, or a punctual light's illuminance over its chance.
    float density = 0;  ///< Over solid angle; infinite for a punctual light.
};

class ReferenceLights {
public:
    ReferenceLights(const StageSet& set, const Shot& shot);

    /// One of each kind of light. A kind that the scene lacks has value 0.
    std::array<LightSample, 4> sample(Vec3 position, Vec3 normal, Random& random) const;

    /// What a ray finds, with the density at which sample() would have found it.
    LightSample skyAlong(Vec3 direction) const;
    LightSample emissionAlong(const Hit& hit, Vec3 direction, float distance) const;

private:
    LightSample samplePunctual(bool far, Vec3 position, Vec3 normal, Random& random) const;
    LightSample sampleEmitter(Vec3 position, Random& random) const;
    LightSample sampleSky(Random& random) const;

    const Scene& scene_;
    std::vector<PunctualLight> punctual_;
    std::vector<Vec3> emissionColors_;  ///< For each surface.
    std::vector<SurfacePoint> emitters_;
    std::vector<double> emitterSums_, skySums_;
    Image sky_;
};

}  // namespace bake
