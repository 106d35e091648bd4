// The one interface through which transport knows lamps, emitters and the sky.
#pragma once

#include <optional>

#include "bake/format/shadowmask.h"
#include "bake/trace/ray.h"

namespace bake {

/// A place that light is wanted at.
struct ShadingPoint {
    Vec3 origin;                 ///< Where rays start.
    Vec3 normal;                 ///< Zero for a probe, which takes light from all sides.
    float weight = 1;            ///< Its share of its patch.
    uint32_t surface = kNobody;  ///< That it lies on: see Ray::viewer.

    /// What the radiance from a direction counts for: the cosine over pi on a surface, so that the integral is
    /// irradiance / pi, and 1 / 4 pi at a probe, so that it is the mean radiance. It integrates to 1.
    float response(Vec3 direction) const {
        return normal == Vec3{} ? 1 / (4 * kPi) : std::max(dot(normal, direction), 0.0f) / kPi;
    }
};

/// How large a light looks, which decides how transport looks for it.
enum class Extent : uint8_t {
    Point,   ///< One shadow ray from a place tells all.
    Narrow,  ///< Its shadows are sharp to the eye, so they must not be filtered.
    Soft,    ///< Its shadows are soft enough to have noise. Still, no ray meets it by chance.
    Wide     ///< Rays meet it by chance, and look() says what they find.
};

struct LightSample {
    Ray ray;               ///< Of unit direction. The light arrives if nothing lies within its reach.
    Vec3 direction;        ///< That the light counts as coming from: for a lamp its centre, and otherwise the ray's.
    Vec3 value;            ///< Radiance over `density`, or a lamp's illuminance. Zero if the sample found nothing.
    float density = 0;     ///< Over solid angle. Infinite unless the light is wide.
    bool onlyWay = false;  ///< A ray from there would pass through what gave it, so no gather ray shares its light.
};

/// What a ray finds of a wide light.
struct Glimpse {
    Vec3 radiance;
    float density = 0;  ///< With which sample() would have found the same.
};

/// Any thread may use one.
class LightSource {
public:
    struct Traits {
        uint32_t layer = 0;
        Extent extent = Extent::Point;
        bool bounceOnly = false;          ///< The game draws its direct light.
        bool distant = false;             ///< It is as strong everywhere.
        float bounce = 1;                 ///< Multiplies the part of its light that has bounced.
        std::optional<MaskedLight> mask;  ///< The game draws its direct light on lightmapped surfaces.
    };

    explicit LightSource(const Traits& given) : traits(given) {}
    virtual ~LightSource() = default;
    LightSource(const LightSource&) = delete;
    LightSource& operator=(const LightSource&) = delete;

    const Traits traits;

    /// For a uniform `u`, the mean of value * response(direction) is the unshadowed light, as far as the density
    /// reaches. Neighbouring `u` give neighbouring rays, so that a lattice of them has little noise.
    virtual LightSample sample(const ShadingPoint& at, Vec2 u) const = 0;

    /// For a ray that met one of its surfaces, or that left the scene if it is the sky.
    virtual Glimpse look(const ShadingPoint& /*from*/, const Ray& /*ray*/, const Hit& /*hit*/) const { return {}; }

    /// False for a wide light that the rays which meet it by chance find well enough. Its density is then 0.
    virtual bool worthSampling() const { return true; }

    /// In lumens. A light from far away counts what falls on a disc of one square metre.
    virtual float power() const = 0;

    /// Outside this box it gives no light.
    virtual Box bounds() const { return {Vec3::all(-INFINITY), Vec3::all(INFINITY)}; }

    /// True only if no ray that sample() gives for a point of the box arrives. It only saves time.
    virtual bool isHiddenFrom(const Box& /*places*/) const { return false; }
};

}  // namespace bake
