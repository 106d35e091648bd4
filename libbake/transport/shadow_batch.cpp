#include "bake/transport/shadow_batch.h"

namespace bake {

void ShadowBatch::queue(const LightSource& source, size_t patch, const ShadingPoint& point, Vec2 u, float weight,
                        size_t half) {
    // Enough to fill packets, and few enough to stay in the cache.
    constexpr size_t kMostQueued = 1024;
    const LightSample sample = source.sample(point, u);
    if (sample.value == Vec3{}) {
        sums_[patch].dimmest = 0;
        return;
    }
    const Vec3 light = sample.value * point.response(sample.direction);
    rays_.push_back(sample.ray);
    terms_.push_back({light, sample.direction, weight, uint32_t(patch), uint32_t(half)});
    if (rays_.size() == kMostQueued) trace();
}

/// Moves the rays that no solid surface blocks to the front of their list, so that they fill packets.
void ShadowBatch::dimByGlass() {
    size_t open = 0;
    for (size_t i = 0; i < terms_.size(); ++i) {
        if (blocked_[i] != 0) continue;
        rays_[open] = rays_[i];
        ++open;
    }
    veils_.resize(open);
    obstacles_.translucent.intersect(std::span(rays_).first(open), veils_, Spread::Narrow);
    size_t ray = 0;
    for (size_t i = 0; i < terms_.size(); ++i) {
        if (blocked_[i] != 0) continue;
        if (veils_[ray]) terms_[i].light *= obstacles_.translucent.transmittance(rays_[ray], veils_[ray], {});
        ++ray;
    }
}

void ShadowBatch::trace() {
    blocked_.resize(rays_.size());
    obstacles_.solid.occluded(rays_, blocked_, Spread::Narrow);
    if (!obstacles_.translucent.empty()) dimByGlass();
    for (size_t i = 0; i < rays_.size(); ++i) {
        const Term& term = terms_[i];
        ShadowSum& sum = sums_[term.patch];
        if (blocked_[i] != 0) {
            sum.dimmest = 0;
            continue;
        }
        const float brightness = luminance(term.light);
        sum.halves[term.half] += term.light * term.weight;
        sum.lean += term.direction * (brightness * term.weight);
        sum.dimmest = std::min(sum.dimmest, brightness);
        sum.brightest = std::max(sum.brightest, brightness);
    }
    rays_.clear();
    terms_.clear();
}

}  // namespace bake
