#include "bake/core/brightness.h"

#include <cmath>
#include <numeric>

namespace bake {

float BrightnessHistogram::usual() const {
    constexpr double kDimmestShare = 0.05;
    constexpr int kExponentOfOne = 127;
    double dimmer = kDimmestShare * std::accumulate(energies_.begin(), energies_.end(), 0.0);
    for (size_t octave = 0; octave < energies_.size(); ++octave) {
        // Within its octave, so that a small change in the light makes a small change here.
        if (energies_[octave] > dimmer)
            return float(std::exp2(double(octave) - kExponentOfOne + dimmer / energies_[octave]));
        dimmer -= energies_[octave];
    }
    return 0;
}

}  // namespace bake
