// Picks emissive triangles in proportion to what they are likely to give a receiver.
#pragma once

#include "bake/scene/surface_point.h"

namespace bake {

struct Emitter {
    uint32_t surface = 0, triangle = 0;
    float power = 0;  ///< Lumens, from one side.
};

/// The emissive triangles of a surface. One whose texture seems black is left to the rays that meet it by chance.
std::vector<Emitter> emittersOf(const Scene& scene, uint32_t surface);

/// A bounding hierarchy with power and orientation (after Conty and Kulla 2018). A receiver's `normal` is zero if it
/// takes light from all sides.
class EmitterTree {
public:
    EmitterTree(const Scene& scene, std::vector<Emitter> emitters);

    const std::vector<Emitter>& emitters() const { return emitters_; }

    struct Pick {
        uint32_t emitter = 0;
        float probability = 0;  ///< 0 if nothing faces the receiver.
        float rest = 0;         ///< What is left of the random number: again uniform.
    };
    Pick pick(Vec3 position, Vec3 normal, float u) const;
    float probability(uint32_t emitter, Vec3 position, Vec3 normal) const;

private:
    struct Branch {
        Vec3 centre, axis;
        float radius = 0;
        float spread = 0;  ///< The farthest that a unit normal lies from the axis.
        float power = 0;
    };
    static Branch branchOver(const Scene& scene, std::span<const Emitter> emitters);
    /// The branch over some emitters is followed by its first half's, then by its second half's.
    void build(const Scene& scene, std::span<Emitter> emitters);
    /// Negative if neither half can light the receiver.
    float shareOfFirst(uint32_t branch, uint32_t firstCount, Vec3 position, Vec3 normal) const;

    std::vector<Emitter> emitters_;
    std::vector<Branch> branches_;
};

}  // namespace bake
