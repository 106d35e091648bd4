// Texels as an accumulator. This file alone decides what channels a lightmap has.
#pragma once

#include "bake/lightmap/direction_pages.h"
#include "bake/lightmap/settings.h"
#include "bake/lightmap/traced_light.h"
#include "bake/transport/accumulator.h"

namespace bake {

inline size_t channelsOf(const LightmapSettings& settings) {
    return settings.directional ? kDirectionalChannels : kColorChannels;
}

/// For the texels of one tile. A layer takes memory from when its first light arrives.
class TexelAccumulator : public Accumulator {
public:
    /// With a normal for each texel, it also keeps the moments of the light.
    TexelAccumulator(size_t texels, size_t layers, std::vector<Vec3> normals = {});

    void add(size_t patch, std::span<const Arrival> arrivals) override;
    void addReflections(size_t patch, std::span<const Reflection> reflections, const LayerTable& surfelLight) override;

    /// What a texel got before the first call counts once. Each call starts another estimate of the rest, and their
    /// mean counts.
    void startRound(size_t texel) {
        ++rounds_[texel];
        sharing_[texel].roundWeight = 1 / float(rounds_[texel]);
    }

    /// From now on the first of these texels gets the rounds for them all.
    void shareRounds(std::span<const uint8_t> texels);
    /// Sets aside the light that these texels have shared. Each then gets rounds of its own, until divideShared().
    void setAsideShared(std::span<const uint8_t> texels);
    /// Gives back what was set aside, divided among its texels as their own rounds say.
    void divideShared();

    /// In the order of their arrival.
    const std::vector<uint32_t>& layers() const { return arrived_; }

    struct Reading {
        float light = 0;     ///< A luminance.
        float error = 0;     ///< Has no mean, and the same variance as that. Those of several layers add up.
        float gathered = 0;  ///< The part of the light that came in rounds.
    };
    Reading read(uint32_t layer, size_t texel) const;
    /// Reading::light for every texel.
    void readLight(uint32_t layer, std::span<float> lights) const;

    /// As if it had never arrived.
    void forget(uint32_t layer);

    std::vector<TracedLayer> packed(std::span<const TracedTexel> texels) const;

private:
    struct Sum {
        Vec3 exact;
        std::array<Vec3, 2> once, inRounds;  ///< The two halves of each.
    };
    /// LightMoments::total, and then its lean.
    struct Moments {
        Lanes exact{}, once{}, inRounds{};
    };
    /// The means over the rounds that some texels have shared.
    struct Shared {
        std::vector<uint8_t> texels;
        std::vector<std::array<Vec3, 2>> halves;  ///< For each layer that had arrived, in that order.
        std::vector<Lanes> moments;               ///< The same.
    };

    void divide(const Shared& shared, size_t arrival);
    Lanes momentsOfUnitLight(size_t texel, Vec3 direction, bool small) const;
    void addMoments(size_t texel, uint32_t layer, Part part, Lanes moments);
    void addReflectedMoments(size_t texel, std::span<const Reflection> reflections, const LayerTable& surfelLight);
    void addTo(size_t texel, uint32_t layer, Part part, Vec3 value);
    /// The mean over the rounds, for each half.
    std::array<Vec3, 2> gatheredHalves(uint32_t layer, size_t texel) const;

    /// Where a texel's rounds are.
    struct Sharing {
        size_t leader = 0;
        size_t count = 1;       ///< Of the texels that share them.
        float roundWeight = 0;  ///< For a leader: turns the sum over its rounds into their mean.
    };

    std::vector<int> rounds_;       ///< For each texel.
    std::vector<Sharing> sharing_;  ///< The same.
    std::vector<uint32_t> arrived_;
    std::vector<std::vector<Sum>> sums_;      ///< For each layer: one for each texel, or none.
    std::array<std::vector<Link>, 2> links_;  ///< For each half.
    LayerSum reflected_;
    std::vector<Shared> setAside_;

    std::vector<Vec3> normals_;
    std::vector<std::vector<Moments>> moments_;  ///< As `sums_`.
    std::vector<Lanes> reflectedMoments_;        ///< For each layer. Zero between calls.
};

}  // namespace bake
