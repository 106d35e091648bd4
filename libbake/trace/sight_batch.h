// Obstacles::inSight() for many pairs of points that lie close together, whose rays then travel as packets.
#pragma once

#include "bake/trace/obstacles.h"

namespace bake {

class SightBatch {
public:
    explicit SightBatch(const Obstacles& obstacles) : obstacles_(obstacles) {}

    void queue(const Foothold& a, const Foothold& b);

    /// For each pair that was queued since the last call, in that order: 1 if the two are in sight of each other.
    std::vector<uint8_t> trace();

private:
    void queueLeg(const Foothold& from, Vec3 to);

    const Obstacles& obstacles_;
    uint32_t pairCount_ = 0;
    std::vector<Ray> legs_;
    std::vector<uint32_t> pairs_;  ///< For each leg.
};

}  // namespace bake
