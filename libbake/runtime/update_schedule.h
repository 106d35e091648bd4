// Decides which receivers to draw in each frame. It makes no GLES call, so it also serves other APIs.
#pragma once

#include "bake/format/receivers.h"

namespace bake {

enum class UpdatePattern {
    Auto,          ///< By how fast the lights are changing, so that the pattern cannot be seen.
    Full,          ///< Every texel in each frame.
    Checkerboard,  ///< Half of them.
    Quarter        ///< One of each 2x2.
};

/// A base batch and its additive ones, which are always drawn together.
using BatchFamily = std::vector<uint32_t>;

/// Every light starts at 1, its authored strength. Nothing allocates after construction.
class UpdateSchedule {
public:
    explicit UpdateSchedule(const Receivers& receivers);

    /// Multiplies a light's authored colour.
    void setLight(size_t light, Vec3 color) { colors_.at(light) = color; }
    std::span<const Vec3> colors() const { return colors_; }
    const std::vector<BatchFamily>& families() const { return families_; }

    /// The families to draw now, with colors(): those of this frame's phases whose lights have changed since they were
    /// last drawn. The first frame has all. The list lasts until the next call.
    std::span<const uint32_t> nextFrame(UpdatePattern pattern = UpdatePattern::Auto);
    /// What the last frame used; never Auto.
    UpdatePattern pattern() const { return pattern_; }

private:
    UpdatePattern patternForChange() const;

    std::vector<BatchFamily> families_;
    std::vector<std::vector<uint32_t>> lightsOf_;
    std::vector<int> phases_;
    std::vector<Vec3> colors_, previous_;
    std::array<std::vector<Vec3>, 4> drawn_;  ///< The colours that each phase shows.
    std::vector<uint32_t> due_;
    UpdatePattern pattern_ = UpdatePattern::Full;
    size_t turn_ = 0;
};

}  // namespace bake
