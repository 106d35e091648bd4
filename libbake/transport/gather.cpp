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

Vec2 onCircle(float revolutions) { return {std::cos(2 * kPi * revolutions), std::sin(2 * kPi * revolutions)}; }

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
      searches_(lights.wide().size()) {}

/// The counts go by earlier patches alone, so they add no bias: any counts give the same mean.
void Gatherer::chooseCounts(uint32_t rays) {
    const uint32_t usual = evenCount(rays / kRaysForLightSample);
    counts_ = {rays, evenCount(std::max(usual, std::min(rays / 2, kLeastHotSpotSamples)))};
    for (size_t light = 0; light < searches_.size(); ++light) {
        Search& search = searches_[light];
        search.samples = search.misses < kMissesWhenHidden ? usual : evenCount(usual / kThinningWhenHidden);
        if (!lights_.wide()[light]->worthSampling()) search.samples = 0;
    }
}

void Gatherer::traceLattice(const Patch& patch, const RaySet& set) {
    constexpr float kAboveHorizon = 0.99999f;
    // A multiple of the shift is as uniform as it is, and does not move in step with the directions.
    const float pointShift = fraction(7 * set.shift.x);
    // Each ray is the last one turned by the golden angle, which spares a sine and a cosine.
    static const Vec2 kTurn = onCircle(latticePoint(1, 1, {}).y);
    Vec2 around = onCircle(set.shift.y);
    Frame frame;
    rays_.resize(set.count);
    origins_.resize(set.count);
    for (uint32_t i = 0; i < set.count; ++i) {
        const ShadingPoint& from = patch.pointFor(i, pointShift);
        const float u = std::min((float(i) + set.shift.x) / float(set.count), kAboveHorizon);
        rays_[i] = {from.origin, gatherDirection(from.normal, u, around, frame), INFINITY, from.surface};
        origins_[i] = &from;
        around = {around.x * kTurn.x - around.y * kTurn.y, around.x * kTurn.y + around.y * kTurn.x};
        // One step of Newton's method keeps it on the circle.
        around = around * (1.5f - 0.5f * dot(around, around));
    }
    hits_.resize(set.count);
    obstacles_.solid.intersect(rays_, hits_);
    backs_ = 0;
    oneSidedBacks_ = 0;
}

template <class Meet>
Vec3 Gatherer::follow(uint32_t ray, const Meet& meet) {
    Vec3 beyond = Vec3::all(1);
    if (!obstacles_.translucent.empty()) {
        Ray way = rays_[ray];
        way.reach = hits_[ray].distance;
        beyond = obstacles_.translucent.transmittance(way, [&](const Hit& met, Vec3 passed) {
            const Hit veil = obstacles_.translucent.frontTwin(way, met);
            if (veil.backFace) {
                const Vec3 through = diffuseResponseAt(obstacles_.scene, veil.point).passed;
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

void Gatherer::countBack(const Hit& hit, float share) {
    backs_ += share;
    if (!obstacles_.isDoubleSided(hit.point.surface)) oneSidedBacks_ += share;
}

/// The back of a double-sided surface is a side like any other, unless there is next to nothing else to see.
float Gatherer::backShare() const {
    constexpr float kNearlyAll = 0.9f;
    const auto count = float(rays_.size());
    return backs_ >= kNearlyAll * count ? 1 : saturate(oneSidedBacks_ / count);
}

float Gatherer::backShareAt(const ShadingPoint& point) {
    constexpr RaySet kFewRays{16, {0.5f, 0.3f}};
    traceLattice({{&point, 1}}, kFewRays);
    for (uint32_t ray = 0; ray < kFewRays.count; ++ray) follow(ray, [](const Hit&, Vec3) {});
    return backShare();
}

inline void Gatherer::see(uint32_t light, uint32_t ray, const Hit& hit, Vec3 passed) {
    const LightSource& source = *lights_.wide()[light];
    const ShadingPoint& from = *origins_[ray];
    const Vec3 direction = rays_[ray].direction;
    const Glimpse glimpse = source.look(from, rays_[ray], hit);
    const auto count = float(counts_.gather);
    const float share =
        gatherShare(count * from.response(direction), float(searches_[light].samples) * glimpse.density);
    const Vec3 value = glimpse.radiance * passed * (share / count);
    arrivals_.push_back({direction, value, source.traits.layer, halfOf(ray), &source});
}

/// The back of a one-sided surface blocks light, and neither gives nor reflects any.
inline void Gatherer::land(uint32_t ray, const Hit& hit, Vec3 passed) {
    if (hit.backFace && !obstacles_.isDoubleSided(hit.point.surface)) return;
    if (const uint32_t light = lights_.onSurface(hit.point.surface); light != kNoLight) see(light, ray, hit, passed);
    if (cache_ == nullptr) return;
    landings_.push_back({footholdOfHit(rays_[ray], hit)});
    flights_.push_back({ray, hit.point, passed * (1 / float(counts_.gather))});
}

void Gatherer::reflectLandings(uint32_t ownSurfel, const RaySet& set) {
    constexpr float kLeastFacing = 1e-9f;  // keeps a grazing ray's density finite
    cache_->surfels.find(landings_);
    for (size_t i = 0; i < landings_.size(); ++i) {
        const Landing& landing = landings_[i];
        const Flight& flight = flights_[i];
        const Vec3 direction = rays_[flight.ray].direction;
        if (landing.surfel == kNoSurfel) {
            if (ownSurfel == kNoSurfel) continue;
            const Vec3 albedo = diffuseResponseAt(obstacles_.scene, flight.point).reflected;
            reflections_.push_back({direction, flight.weight * albedo, ownSurfel, halfOf(flight.ray)});
            continue;
        }
        // What a ray loses to a translucent surface is exact, so what it gets back must be too.
        const bool exact = obstacles_.translucent.holds(landing.foothold.surface);
        if (cache_->surfels[landing.surfel].mirrors && !exact) {
            const uint64_t seed = uint64_t{std::bit_cast<uint32_t>(set.shift.x)} << 32 | flight.ray;
            const MirroredRay landed{rays_[flight.ray], flight.point,       landing.foothold,
                                     flight.weight,     halfOf(flight.ray), seed};
            followMirror(obstacles_, lights_, cache_->surfels, landed, cache_->surfels.mirrorOf(landing.surfel),
                         arrivals_, reflections_);
        }
        Vec3 weight = flight.weight * (exact ? diffuseResponseAt(obstacles_.scene, flight.point).reflected
                                             : cache_->surfels[landing.surfel].albedo);
        if (const float overArea = cache_->hotSpots.density(landing.surfel); overArea > 0) {
            const ShadingPoint& from = *origins_[flight.ray];
            const Vec3 step = landing.foothold.position - from.origin;
            const float facing = std::max(-dot(landing.foothold.normal, direction), kLeastFacing);
            const float density = overArea * dot(step, step) / facing;
            weight *= gatherShare(float(counts_.gather) * from.response(direction), float(counts_.hotSpot) * density);
        }
        reflections_.push_back({direction, weight, landing.surfel, halfOf(flight.ray)});
    }
}

void Gatherer::sampleHotSpot(const ShadingPoint& from, float u, Part part) {
    const HotSpots::Spot& spot = cache_->hotSpots.pick(u);
    const Vec3 step = spot.position - from.origin;
    if (!(dot(spot.normal, step) < 0 && from.response(step) > 0)) return;
    const Ray ray = rayBetween(from.origin, spot.position, from.surface);
    const float density = spot.density * square(ray.reach) / -dot(spot.normal, ray.direction);
    if (!(density > 0)) return;
    const float response = from.response(ray.direction);
    const float weight = sampleWeight(response, density, float(counts_.gather) * response, counts_.hotSpot) / density;
    sampledReflections_.push_back({ray.direction, spot.albedo * weight, spot.surfel, part});
    sampleRays_.push_back(ray);
}

void Gatherer::sampleLights(const RaySet& set) {
    const Vec2 shift{set.shift.y, set.shift.x};
    sampleRays_.clear();
    sampledArrivals_.clear();
    sampledReflections_.clear();
    sampledLights_.clear();
    for (uint32_t light = 0; light < searches_.size(); ++light) {
        const LightSource* source = lights_.wide()[light];
        const uint32_t count = searches_[light].samples;
        searches_[light].misses = std::min(searches_[light].misses + count, kMissesWhenHidden);
        for (uint32_t i = 0; i < count; ++i) {
            const ShadingPoint& from = *origins_[i % origins_.size()];
            const LightSample sample = source->sample(from, latticePoint(i, count, shift));
            if (sample.value == Vec3{}) continue;
            const float response = from.response(sample.direction);
            const float gatherDensity = sample.onlyWay ? 0 : float(counts_.gather) * response;
            const Vec3 value = sample.value * sampleWeight(response, sample.density, gatherDensity, count);
            sampledArrivals_.push_back({sample.direction, value, source->traits.layer, halfOf(i), source});
            sampledLights_.push_back(light);
            sampleRays_.push_back(sample.ray);
        }
    }
    if (cache_ == nullptr || cache_->hotSpots.empty()) return;
    for (uint32_t i = 0; i < counts_.hotSpot; ++i)
        sampleHotSpot(*origins_[i % origins_.size()], latticePoint(i, counts_.hotSpot, shift).x, halfOf(i));
}

void Gatherer::traceSamples() {
    blocked_.resize(sampleRays_.size());
    obstacles_.solid.occluded(sampleRays_, blocked_);
    for (size_t i = 0; i < sampleRays_.size(); ++i) {
        if (blocked_[i] != 0) continue;
        const Vec3 passed = obstacles_.throughGlass(sampleRays_[i]);
        if (i < sampledArrivals_.size()) {
            arrivals_.push_back(sampledArrivals_[i]);
            arrivals_.back().value *= passed;
            if (passed != Vec3{}) searches_[sampledLights_[i]].misses = 0;
        } else {
            reflections_.push_back(sampledReflections_[i - sampledArrivals_.size()]);
            reflections_.back().weight *= passed;
        }
    }
}

float Gatherer::gather(const Patch& patch, const RaySet& set, size_t index, Accumulator& accumulator) {
    assert(set.count > 0);
    chooseCounts(set.count);
    arrivals_.clear();
    reflections_.clear();
    landings_.clear();
    flights_.clear();

    traceLattice(patch, set);
    for (uint32_t ray = 0; ray < set.count; ++ray) {
        const Vec3 beyond = follow(ray, [&](const Hit& hit, Vec3 passed) { land(ray, hit, passed); });
        if (beyond != Vec3{} && lights_.sky() != kNoLight) see(lights_.sky(), ray, {}, beyond);
    }
    if (!landings_.empty()) reflectLandings(patch.surfel, set);
    sampleLights(set);
    traceSamples();

    if (!arrivals_.empty()) accumulator.add(index, arrivals_);
    if (!reflections_.empty()) accumulator.addReflections(index, reflections_, cache_->light);
    return backShare();
}

}  // namespace bake
