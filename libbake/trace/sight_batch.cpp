#include "bake/trace/sight_batch.h"

namespace bake {

void SightBatch::queueLeg(const Foothold& from, Vec3 to) {
    if (from.position == to) return;
    legs_.push_back(Obstacles::legOfWay(from, to));
    pairs_.push_back(pairCount_);
}

void SightBatch::queue(const Foothold& a, const Foothold& b) {
    if (const std::optional<Vec3> apex = Obstacles::apexOfWay(a, b)) {
        queueLeg(a, *apex);
        queueLeg(b, *apex);
    } else {
        queueLeg(a, b.position);
    }
    ++pairCount_;
}

std::vector<uint8_t> SightBatch::trace() {
    std::vector<uint8_t> inSight(pairCount_, 1);
    std::vector<uint8_t> met(legs_.size());
    obstacles_.solid.occluded(legs_, met);
    for (size_t leg = 0; leg < legs_.size(); ++leg) {
        if (met[leg] != 0) inSight[pairs_[leg]] = 0;
    }
    obstacles_.translucent.occluded(legs_, met);
    for (size_t leg = 0; leg < legs_.size(); ++leg) {
        uint8_t& answer = inSight[pairs_[leg]];
        if (met[leg] != 0 && answer != 0 && obstacles_.isVeiled(legs_[leg])) answer = 0;
    }
    pairCount_ = 0;
    legs_.clear();
    pairs_.clear();
    return inSight;
}

}  // namespace bake
