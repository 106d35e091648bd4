// A patch holds the integral of L(w) c(w), where c is ShadingPoint::response().
//
// G gather rays are drawn with density c, so each counts L / G. That suits light which is large or near. What is small
// and bright (emitters, the sky's bright places, hot spots) also gets S samples of its own, with density p, each of
// which counts L c / (S p). With g = G c and s = kFavour S p, a direction is divided between the two ways as g^2 : s^2
// (Veach 1997). The shares add up to 1, so kFavour changes the noise, never the mean.
//
// The estimate is unbiased for the L that the cache holds. That L is a surfel's mean, so detail smaller than a surfel
// is blurred in the light that it reflects.
#include "bake/transport/gather.h"

#include <bit>
#include <cassert>

#include "bake/core/circle.h"
#include "bake/transport/mirrors.h"

namespace bake {
namespace {

/// A light's own samples never miss it, so they have less noise than their density suggests.
constexpr float kFavour = 3;
constexpr uint32_t kRaysForLightSample = 4;
/// All layers share the samples of hot spots. With fewer, a lamp gets one in each half, and the two agree by chance too
/// often for the denoiser to see their noise.
constexpr uint32_t kLeastHotSpotSamples = 16;

/// After so many samples in a row that did not arrive, a light is taken to be behind a wall, and gets only a few, to
/// find where it shows again. A light of which a twentieth shows misses that often once in seven hundred times.
constexpr uint32_t kMissesWhenHidden = 128, kThinningWhenHidden = 4;

/// g^2 / (g^2 + s^2), given G c and S p.
float gatherShare(float gatherDensity, float sampleDensity) {
    if (!(sampleDensity > 0)) return 1;
    return gatherDensity > 0 ? 1 / (1 + square(kFavour * sampleDensity / gatherDensity)) : 0;
}

/// What multiplies a light sample's L / p.
float sampleWeight(float response, float density, float gatherDensity, uint32_t sampleCount) {
    const float share = 1 - gatherShare(gatherDensity, float(sampleCount) * density);
    return response * share / float(sampleCount);
}

/// Rounded up to an even number, and at least 2, for the two halves.
uint32_t evenCount(uint32_t count) { return std::max(count + count % 2, 2u); }

Part halfOf(uint32_t sample) { return sample % 2 == 0 ? Part::FirstHalf : Part::SecondHalf; }

/// A direction with density response(), from a uniform `u` and a uniform point of the unit circle. `frame` keeps
/// the last normal's, which is mostly the next one's too.
Vec3 gatherDirection(Vec3 normal, float u, Vec2 around, Frame& frame) {
    if (normal == Vec3{}) {
        const float ring = 2 * std::sqrt(u * (1 - u));
        return {ring * around.x, ring * around.y, 1 - 2 * u};
    }
    const float ring = std::sqrt(u);
    if (frame.z != normal) frame = Frame::around(normal);
    return frame.toWorld({ring * around.x, ring * around.y, std::sqrt(1 - u)});
}

}  // namespace

Gatherer::Gatherer(const Obstacles& obstacles, const Lights& lights, const BounceCache* cache)
    : obstacles_(obstacles),
      lights_(lights),
      cache_(cache != nullptr && cache->surfels.size() > 0 ? cache : nullptr),
      searches_(lights.wide().size()) {
    for (size_t light = 0; light < searches_.size(); ++light)
        searches_[light].worthSampling = lights.wide()[light]->worthSampling();
}

/// The count goes by earlier batches alone, so it adds no bias: any count gives the same mean.
uint32_t Gatherer::samplesOf(uint32_t light, const Estimate& estimate) const {
    const Search& search = searches_[light];
    if (!search.worthSampling) return 0;
    return search.hidden ? evenCount(estimate.lightSamples / kThinningWhenHidden) : estimate.lightSamples;
}

Gatherer::Estimate Gatherer::queueLattice(const Patch& patch, const RaySet& set) {
    constexpr float kAboveHorizon = 0.99999f;
    // A multiple of the shift is as uniform as it is, and does not move in step with the directions.
    const float pointShift = fraction(7 * set.shift.x);
    while (goldenTurns_.size() < set.count)
        goldenTurns_.push_back(onCircle(latticePoint(uint32_t(goldenTurns_.size()), 1, {}).y));
    const Vec2 shift = onCircle(set.shift.y);
    const float stratum = 1 / float(set.count);
    Frame frame;
    const auto first = uint32_t(rays_.size());
    rays_.resize(first + set.count);
    origins_.resize(first + set.count);
    for (uint32_t i = 0; i < set.count; ++i) {
        const ShadingPoint& from = patch.pointFor(i, pointShift);
        const float u = std::min((float(i) + set.shift.x) * stratum, kAboveHorizon);
        const Vec2 turn = goldenTurns_[i];
        const Vec2 around{turn.x * shift.x - turn.y * shift.y, turn.x * shift.y + turn.y * shift.x};
        const Vec3 direction = gatherDirection(from.normal, u, around, frame);
        rays_[first + i] = {from.origin, direction, INFINITY, from.surface};
        origins_[first + i] = &from;
    }
    const uint32_t lightSamples = evenCount(set.count / kRaysForLightSample);
    return {.lattice = {first, first + set.count},
            .lightSamples = lightSamples,
            .hotSpotSamples = evenCount(std::max(lightSamples, std::min(set.count / 2, kLeastHotSpotSamples)))};
}

/// Leaves each ray's reach at its hit.
void Gatherer::traceLattices() {
    hits_.resize(rays_.size());
    bundle_.intersect(obstacles_.solid, rays_, hits_);
    for (size_t ray = 0; ray < rays_.size(); ++ray) rays_[ray].reach = hits_[ray].distance;
    veils_.resize(rays_.size());
    if (!obstacles_.translucent.empty()) bundle_.intersect(obstacles_.translucent, rays_, veils_);
}

template <class Meet>
Vec3 Gatherer::follow(Estimate& estimate, uint32_t ray, const Meet& meet) {
    const auto countBack = [&](const Hit& hit, float share) {
        estimate.backs += share;
        if (!obstacles_.isDoubleSided(hit.point.surface)) estimate.oneSidedBacks += share;
    };
    Vec3 beyond = Vec3::all(1);
    if (veils_[ray]) {
        const Ray& way = rays_[ray];
        beyond = obstacles_.translucent.transmittance(way, veils_[ray], [&](const Hit& met, Vec3 passed) {
            const Hit veil = obstacles_.translucent.frontTwin(way, met);
            if (veil.backFace) {
                const Vec3 through = passedAt(obstacles_.scene, veil.point);
                countBack(veil, luminance(passed - passed * through));
            }
            meet(veil, passed);
        });
    }
    if (!hits_[ray]) return beyond;
    if (hits_[ray].backFace) hits_[ray] = obstacles_.solid.frontTwin(rays_[ray], hits_[ray]);
    if (hits_[ray].backFace) countBack(hits_[ray], luminance(beyond));
    if (beyond != Vec3{}) meet(hits_[ray], beyond);
    return {};
}

/// The back of a double-sided surface is a side like any other, unless there is next to nothing else to see.
float Gatherer::Estimate::backShare() const {
    constexpr float kNearlyAll = 0.9f;
    const auto count = float(rays());
    return backs >= kNearlyAll * count ? 1 : saturate(oneSidedBacks / count);
}

float Gatherer::backShareAt(const ShadingPoint& point) {
    constexpr RaySet kFewRays{16, {0.5f, 0.3f}};
    rays_.clear();
    Estimate estimate = queueLattice({{&point, 1}}, kFewRays);
    traceLattices();
    for (uint32_t ray = 0; ray < kFewRays.count; ++ray) follow(estimate, ray, [](const Hit&, Vec3) {});
    return estimate.backShare();
}

inline void Gatherer::see(const Estimate& estimate, uint32_t light, uint32_t ray, const Hit& hit, Vec3 passed) {
    const LightSource& source = *lights_.wide()[light];
    const ShadingPoint& from = *origins_[ray];
    const Vec3 direction = rays_[ray].direction;
    const Glimpse glimpse = source.look(from, rays_[ray], hit);
    const auto count = float(estimate.rays());
    const float share =
        gatherShare(count * from.response(direction), float(samplesOf(light, estimate)) * glimpse.density);
    const Vec3 value = glimpse.radiance * passed * (share / count);
    arrivals_.push_back({direction, value, source.traits.layer, halfOf(ray - estimate.lattice.first), &source});
}

/// The back of a one-sided surface blocks light, and neither gives nor reflects any.
inline void Gatherer::land(const Estimate& estimate, uint32_t ray, const Hit& hit, Vec3 passed) {
    if (hit.backFace && !obstacles_.isDoubleSided(hit.point.surface)) return;
    if (const uint32_t light = lights_.onSurface(hit.point.surface); light != kNoLight)
        see(estimate, light, ray, hit, passed);
    if (cache_ == nullptr) return;
    Vec3 weight = passed * (1 / float(estimate.rays()));
    // What a ray loses to a translucent surface is exact, so what it gets back must be too. Between leaves, and in
    // clear glass, that is nothing, and the search for a surfel is spared.
    const bool hasAlbedo = veils_[ray] && obstacles_.translucent.holds(hit.point.surface);
    if (hasAlbedo) {
        weight *= diffuseResponseAt(obstacles_.scene, hit.point).reflected;
        if (weight == Vec3{}) return;
    }
    // Filled in place: a copy of what was just written field by field would wait for those stores.
    landings_.emplace_back().foothold = footholdOfHit(rays_[ray], hit);
    Flight& flight = flights_.emplace_back();
    flight.ray = ray;
    flight.weight = weight;
    flight.hasAlbedo = hasAlbedo;
}

void Gatherer::reflectLandings(const Estimate& estimate, const GatherJob& job) {
    const uint32_t ownSurfel = job.patch.surfel;
    constexpr float kLeastFacing = 1e-9f;  // keeps a grazing ray's density finite
    cache_->surfels.find(landings_);
    for (size_t i = 0; i < landings_.size(); ++i) {
        const Landing& landing = landings_[i];
        const Flight& flight = flights_[i];
        const Vec3 direction = rays_[flight.ray].direction;
        const uint32_t inLattice = flight.ray - estimate.lattice.first;
        if (landing.surfel == kNoSurfel) {
            if (ownSurfel == kNoSurfel) continue;
            const Vec3 albedo = flight.hasAlbedo
                                    ? Vec3::all(1)
                                    : diffuseResponseAt(obstacles_.scene, hits_[flight.ray].point).reflected;
            reflections_.push_back({direction, flight.weight * albedo, ownSurfel, halfOf(inLattice)});
            continue;
        }
        if (cache_->surfels[landing.surfel].mirrors && !flight.hasAlbedo) {
            const uint64_t seed = uint64_t{std::bit_cast<uint32_t>(job.set.shift.x)} << 32 | inLattice;
            const MirroredRay landed{rays_[flight.ray], hits_[flight.ray].point, landing.foothold,
                                     flight.weight,     halfOf(inLattice),       seed};
            followMirror(obstacles_, lights_, cache_->surfels, landed, cache_->surfels.mirrorOf(landing.surfel),
                         arrivals_, reflections_);
        }
        Vec3 weight = flight.hasAlbedo ? flight.weight : flight.weight * cache_->surfels[landing.surfel].albedo;
        if (const float overArea = cache_->hotSpots.density(landing.surfel); overArea > 0) {
            const ShadingPoint& from = *origins_[flight.ray];
            const Vec3 step = landing.foothold.position - from.origin;
            const float facing = std::max(-dot(landing.foothold.normal, direction), kLeastFacing);
            const float density = overArea * dot(step, step) / facing;
            weight *= gatherShare(float(estimate.rays()) * from.response(direction),
                                  float(estimate.hotSpotSamples) * density);
        }
        reflections_.push_back({direction, weight, landing.surfel, halfOf(inLattice)});
    }
}

void Gatherer::receiveLattice(Estimate& estimate, const GatherJob& job) {
    landings_.clear();
    flights_.clear();
    for (uint32_t ray = estimate.lattice.first; ray < estimate.lattice.end; ++ray) {
        const Vec3 beyond =
            follow(estimate, ray, [&](const Hit& hit, Vec3 passed) { land(estimate, ray, hit, passed); });
        if (beyond != Vec3{} && lights_.sky() != kNoLight) see(estimate, lights_.sky(), ray, {}, beyond);
    }
    if (!landings_.empty()) reflectLandings(estimate, job);
}

void Gatherer::sampleHotSpot(const Estimate& estimate, const ShadingPoint& from, float u, Part part) {
    const HotSpots::Spot& spot = cache_->hotSpots.pick(u);
    const Vec3 step = spot.position - from.origin;
    if (!(dot(spot.normal, step) < 0 && from.response(step) > 0)) return;
    const Ray ray = rayBetween(from.origin, spot.position, from.surface);
    const float density = spot.density * square(ray.reach) / -dot(spot.normal, ray.direction);
    if (!(density > 0)) return;
    const float response = from.response(ray.direction);
    const float weight =
        sampleWeight(response, density, float(estimate.rays()) * response, estimate.hotSpotSamples) / density;
    samples_.push_back({ray.direction, spot.albedo * weight, kNoLight, spot.surfel, part});
    sampleRays_.push_back(ray);
}

void Gatherer::sampleLight(const Estimate& estimate, uint32_t light, const ShadingPoint& from, Vec2 u, Part part) {
    const LightSample sample = lights_.wide()[light]->sample(from, u);
    if (sample.value == Vec3{}) return;
    const float response = from.response(sample.direction);
    const float gatherDensity = sample.onlyWay ? 0 : float(estimate.rays()) * response;
    const float weight = sampleWeight(response, sample.density, gatherDensity, samplesOf(light, estimate));
    samples_.push_back({sample.direction, sample.value * weight, light, kNoSurfel, part});
    sampleRays_.push_back(sample.ray);
}

/// They start where the job's gather rays do.
void Gatherer::queueSamples(Estimate& estimate, const RaySet& set) {
    const Vec2 shift{set.shift.y, set.shift.x};
    const auto first = uint32_t(samples_.size());
    const auto originOf = [&](uint32_t sample) { return origins_[estimate.lattice.first + sample % set.count]; };
    for (uint32_t light = 0; light < searches_.size(); ++light) {
        const uint32_t count = samplesOf(light, estimate);
        for (uint32_t i = 0; i < count; ++i)
            sampleLight(estimate, light, *originOf(i), latticePoint(i, count, shift), halfOf(i));
    }
    if (cache_ != nullptr && !cache_->hotSpots.empty()) {
        for (uint32_t i = 0; i < estimate.hotSpotSamples; ++i)
            sampleHotSpot(estimate, *originOf(i), latticePoint(i, estimate.hotSpotSamples, shift).x, halfOf(i));
    }
    estimate.samples = {first, uint32_t(samples_.size())};
}

void Gatherer::traceSamples() {
    blocked_.resize(sampleRays_.size());
    bundle_.occluded(obstacles_.solid, sampleRays_, blocked_);
}

void Gatherer::receiveSamples(const Estimate& estimate) {
    for (uint32_t light = 0; light < searches_.size(); ++light) {
        uint32_t& misses = searches_[light].misses;
        misses = std::min(misses + samplesOf(light, estimate), kMissesWhenHidden);
    }
    for (uint32_t i = estimate.samples.first; i < estimate.samples.end; ++i) {
        if (blocked_[i] != 0) continue;
        const Sample& sample = samples_[i];
        const Vec3 passed = obstacles_.throughGlass(sampleRays_[i]);
        if (sample.light == kNoLight) {
            reflections_.push_back({sample.direction, sample.value * passed, sample.surfel, sample.part});
            continue;
        }
        const LightSource* source = lights_.wide()[sample.light];
        arrivals_.push_back({sample.direction, sample.value * passed, source->traits.layer, sample.part, source});
        if (passed != Vec3{}) searches_[sample.light].misses = 0;
    }
}

void Gatherer::gather(std::span<GatherJob> jobs, Accumulator& accumulator) {
    for (Search& search : searches_) search.hidden = search.misses >= kMissesWhenHidden;
    rays_.clear();
    sampleRays_.clear();
    samples_.clear();
    std::vector<Estimate> estimates;
    estimates.reserve(jobs.size());
    for (const GatherJob& job : jobs) {
        assert(job.set.count > 0);
        estimates.push_back(queueLattice(job.patch, job.set));
        queueSamples(estimates.back(), job.set);
    }
    traceLattices();
    traceSamples();

    for (size_t i = 0; i < jobs.size(); ++i) {
        GatherJob& job = jobs[i];
        arrivals_.clear();
        reflections_.clear();
        receiveLattice(estimates[i], job);
        receiveSamples(estimates[i]);
        if (!arrivals_.empty()) accumulator.add(job.index, arrivals_);
        if (!reflections_.empty()) accumulator.addReflections(job.index, reflections_, cache_->light);
        job.backShare = estimates[i].backShare();
    }
}

float Gatherer::gather(const Patch& patch, const RaySet& set, size_t index, Accumulator& accumulator) {
    GatherJob job{patch, set, index};
    gather({&job, 1}, accumulator);
    return job.backShare;
}

}  // namespace bake
