// The environment as a light: its sun apart, and its other bright places ready to be sampled.
#pragma once

#include <optional>

#include "bake/image/environment.h"
#include "bake/scene/scene.h"

namespace bake {

class Sky {
public:
    /// Null is a black sky.
    explicit Sky(const Environment* environment);

    bool black() const { return cube_.size == 0; }
    /// A directional light that holds the energy of the sun, which radiance() lacks.
    const std::optional<Light>& sun() const { return sun_; }

    struct Look {
        Vec3 radiance;
        float density;  ///< Of brightDirection(), over solid angle.
    };
    Look look(Vec3 direction) const;

    /// Whether sampling the bright places is worth its rays.
    bool uneven() const { return !brightDirections_.empty(); }
    Vec3 brightDirection(float u) const {
        return brightDirections_[std::min(size_t(u * float(brightDirections_.size())), brightDirections_.size() - 1)];
    }

private:
    CubeMap cube_;
    std::optional<Light> sun_;
    float threshold_ = 0, densityScale_ = 0;
    std::vector<Vec3> brightDirections_;
};

}  // namespace bake
