#include "bake/runtime/update_schedule.h"

#include <cassert>

namespace bake {

UpdateSchedule::UpdateSchedule(const Receivers& receivers)
    : colors_(receivers.lights.size(), {1, 1, 1}), previous_(colors_) {
    drawn_.fill(std::vector<Vec3>(colors_.size(), Vec3::all(NAN)));
    std::vector<size_t> familyOf;
    for (const ReceiverBatch& batch : receivers.batches) {
        assert(!batch.additive || batch.base < familyOf.size());
        const size_t family = batch.additive ? familyOf[batch.base] : families_.size();
        if (!batch.additive) {
            families_.emplace_back();
            lightsOf_.emplace_back();
            phases_.push_back(batch.phase);
        }
        families_[family].push_back(uint32_t(familyOf.size()));
        lightsOf_[family].insert(lightsOf_[family].end(), batch.lights.begin(), batch.lights.end());
        familyOf.push_back(family);
    }
    due_.reserve(families_.size());
}

UpdatePattern UpdateSchedule::patternForChange() const {
    // Neighbouring texels differ by one frame's change under a checkerboard, and by three under 2x2.
    constexpr float kVisible = 0.04f;
    float change = 0;
    for (size_t i = 0; i < colors_.size(); ++i) {
        const float strength = std::max({maxComponent(colors_[i]), maxComponent(previous_[i]), 1e-6f});
        change = std::max(change, maxComponent(abs(colors_[i] - previous_[i])) / strength);
    }
    if (change > kVisible) return UpdatePattern::Full;
    return 3 * change > kVisible ? UpdatePattern::Checkerboard : UpdatePattern::Quarter;
}

std::span<const uint32_t> UpdateSchedule::nextFrame(UpdatePattern pattern) {
    // Diagonal pairs come together, so that any two in a row from an even place make a checkerboard.
    constexpr int kOrder[] = {0, 3, 1, 2};
    pattern_ = pattern == UpdatePattern::Auto ? patternForChange() : pattern;
    // The first frame finds nothing drawn.
    if (turn_ == 0) pattern_ = UpdatePattern::Full;
    size_t count = 1;
    if (pattern_ == UpdatePattern::Checkerboard) count = 2;
    if (pattern_ == UpdatePattern::Full) count = 4;
    turn_ -= turn_ % count;
    std::array<bool, 4> active{};
    for (size_t i = 0; i < count; ++i) active[kOrder[(turn_ + i) % 4]] = true;
    turn_ += count;

    due_.clear();
    for (uint32_t family = 0; family < families_.size(); ++family) {
        const auto changed = [&](uint32_t light) { return drawn_[phases_[family]][light] != colors_[light]; };
        if (active[phases_[family]] && std::ranges::any_of(lightsOf_[family], changed)) due_.push_back(family);
    }
    for (size_t phase = 0; phase < 4; ++phase) {
        if (active[phase]) std::ranges::copy(colors_, drawn_[phase].begin());
    }
    std::ranges::copy(colors_, previous_.begin());
    return due_;
}

}  // namespace bake
