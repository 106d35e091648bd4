// One small light's shadow rays for many patches, queued so that they travel as packets.
#pragma once

#include "bake/transport/patch.h"

namespace bake {

/// What a patch's rays have found.
struct ShadowSum {
    std::array<Vec3, 2> halves;  ///< They add up to the light.
    Vec3 lean;                   ///< The directions, weighted by their light.
    float dimmest = INFINITY;    ///< The least luminance at any one point, ...
    float brightest = 0;         ///< ... and the most.

    Vec3 total() const { return halves[0] + halves[1]; }
};

class ShadowBatch {
public:
    ShadowBatch(const Obstacles& obstacles, size_t patches) : obstacles_(obstacles), sums_(patches) {}

    /// Asks for `weight` times the light at one of a patch's points, from point `u` of the source.
    void queue(const LightSource& source, size_t patch, const ShadingPoint& point, Vec2 u, float weight, size_t half);

    /// Adds what is queued to the sums.
    void trace();

    ShadowSum& operator[](size_t patch) { return sums_[patch]; }
    const ShadowSum& operator[](size_t patch) const { return sums_[patch]; }

private:
    struct Term {
        Vec3 light, direction;
        float weight;
        uint32_t patch, half;
    };

    void dimByGlass();

    const Obstacles& obstacles_;
    std::vector<ShadowSum> sums_;
    std::vector<Ray> rays_;
    std::vector<Term> terms_;  ///< One for each ray.
    std::vector<uint8_t> blocked_;
    std::vector<Hit> veils_;
};

}  // namespace bake
