// What the texels of a page's target are multiplied by, as its lights grow brighter and dimmer.
#pragma once

#include "bake/format/tiles.h"

namespace bake {

/// Each change means drawing the whole page, so it moves in octaves, and only when the light has left a wide band.
class TargetScale {
public:
    TargetScale() = default;
    TargetScale(const TiledImage& image, size_t lights, bool eightBit);

    /// Takes note of the dynamic lights' colours. It changes no scale.
    void measure(std::span<const Vec3> colors);
    bool clips() const;
    /// The light is so dim that it would show steps.
    bool bands() const;
    /// After this, neither holds.
    void fit();

    /// Light is a texel times this.
    float scale() const;
    /// a_gain of tiles.vert.
    float gain() const;

private:
    float max_ = 0;
    bool eightBit_ = false;
    // These are shares of `max_`.
    std::vector<float> layerPeaks_;
    float peak_ = 1;  ///< No texel is brighter.
    float unit_ = 1;  ///< The peak that the scale was made for.
};

}  // namespace bake
