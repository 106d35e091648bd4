// Emitters, hot spots and the sky's bright places are found in two ways: by the gather rays, which suits what is large
// or near, and by samples of the light, which suits what is small. The power heuristic (Veach 1997) divides each
// direction between the two.
#include "bake/lightmap/gather.h"

namespace bake {
namespace {

constexpr uint32_t kRaysForLightSample = 4;
/// All layers share these. With fewer, a lamp gets one in each half of a texel's rays, and the two agree by chance too
/// often for the denoiser to see their noise.
constexpr uint32_t kLeastHotSpotSamples = 8;

/// Of gather rays: the cosine over pi on a surface, or uniform at a probe.
float gatherDensity(const ShadingPoint& point, Vec3 direction) {
    return point.normal == Vec3{} ? 1 / (4 * kPi) : std::max(dot(point.normal, direction), 0.0f) / kPi;
}

/// The share of a direction's light that the gather rays count; the light's samples count the rest. Those are favoured
/// beyond their density, since they never miss and so have less noise than it suggests.
float gatherShare(float gather, float light) {
    constexpr float kFavour = 3;
    return light > 0 ? 1 / (1 + square(kFavour * light / gather)) : 1;
}

/// Walks a patch's points in step with their weights.
class PointWalk {
public:
    PointWalk(Patch patch, float shift) : patch_(patch), shift_(shift) {}

    const ShadingPoint& at(uint32_t index) const {
        float u = fraction(unitFloat(index * 0xc13fa9a9u) + shift_);
        if (patch_.front().weight == patch_.back().weight)
            return patch_[std::min(size_t(u * float(patch_.size())), patch_.size() - 1)];
        for (const ShadingPoint& point : patch_) {
            if ((u -= point.weight) < 0) return point;
        }
        return patch_.back();
    }

private:
    Patch patch_;
    float shift_;
};

}  // namespace

void Gatherer::traceRays(Patch patch, const RaySet& set) {
    rays_.clear(), origins_.clear();
    const PointWalk points(patch, fraction(7 * set.shift.x));
    // Each ray is the last one turned by the golden angle, which spares a sine and a cosine.
    const auto turn = [](float revolutions) {
        return Vec2{std::cos(2 * kPi * revolutions), std::sin(2 * kPi * revolutions)};
    };
    const Vec2 advance = turn(latticePoint(set.step, set.count, {}).y);
    Vec2 around = turn(latticePoint(set.first, set.count, set.shift).y);
    for (uint32_t i = set.first; i < set.count; i += set.step) {
        const ShadingPoint& from = points.at(i);
        const float u = std::min((float(i) + set.shift.x) / float(set.count), 0.99999f);
        const bool probe = from.normal == Vec3{};
        const float ring = probe ? 2 * std::sqrt(u * (1 - u)) : std::sqrt(u);
        const Vec3 local{ring * around.x, ring * around.y, probe ? 1 - 2 * u : std::sqrt(1 - u)};
        rays_.push_back({from.origin, probe ? local : Frame::around(from.normal).toWorld(local)});
        origins_.push_back(&from);
        around = {around.x * advance.x - around.y * advance.y, around.x * advance.y + around.y * advance.x};
        around = around * (1.5f - 0.5f * dot(around, around));
    }
    hits_.resize(rays_.size());
    lighting_.solid.intersect(rays_, hits_);
}

/// The back of a double-sided surface is a side like any other, unless there is nothing else to see.
float Gatherer::backShareOfHits() const {
    float backs = 0, singleSided = 0;
    for (const Hit& hit : hits_) {
        if (!hit.backFace) continue;
        ++backs;
        if (!lighting_.traits[hit.point.surface].doubleSided) ++singleSided;
    }
    return backs >= 0.9f * float(hits_.size()) ? 1 : singleSided / float(hits_.size());
}

float Gatherer::backShareAt(const ShadingPoint& point) {
    traceRays({&point, 1}, {16, 0, 1, {0.5f, 0.3f}});
    return backShareOfHits();
}

inline void Gatherer::land(const Ray& ray, const Hit& hit, const ShadingPoint& from, Vec3 weight) {
    const SurfaceTraits traits = lighting_.traits[hit.point.surface];
    if (hit.backFace && !traits.doubleSided) return;
    const Foothold foothold = footholdOfHit(ray, hit);
    if (traits.emissive) {
        const float density = lighting_.emitterDensity(hit.point, from) * square(hit.distance) /
                              std::max(-dot(foothold.normal, ray.direction), 1e-9f);
        const float share = gatherShare(counts_.gather * gatherDensity(from, ray.direction), counts_.light * density);
        result_.arrivals.push_back({lighting_.emittedAt(hit.point) * weight * share, ray.direction,
                                    lighting_.layers.ofSurface[hit.point.surface]});
    }
    if (surfels_ == nullptr || surfels_->size() == 0) return;
    landings_.push_back({foothold, hit.point.surface});
    flights_.push_back({&from, hit.point, weight});
    result_.linkDirections.push_back(ray.direction);
}

void Gatherer::linkLandings(uint32_t own) {
    surfels_->find(landings_);
    result_.links.resize(landings_.size());
    for (size_t i = 0; i < landings_.size(); ++i) {
        const auto& [foothold, surface, found] = landings_[i];
        auto [from, point, weight] = flights_[i];
        if (hotSpots_ != nullptr && found != kNoSurfel && hotSpots_->density(found) > 0) {
            const Vec3 step = foothold.position - from->origin, direction = result_.linkDirections[i];
            const float density =
                hotSpots_->density(found) * dot(step, step) / std::max(-dot(foothold.normal, direction), 1e-9f);
            weight *= gatherShare(counts_.gather * gatherDensity(*from, direction), counts_.hotSpot * density);
        }
        const uint32_t surfel = found != kNoSurfel ? found : own;
        if (surfel == kNoSurfel) continue;
        const bool averaged = found != kNoSurfel && !lighting_.traits[surface].translucent;
        result_.links[i] = {
            weight * (averaged ? (*surfels_)[found].albedo : diffuseResponseAt(lighting_.scene, point).reflected),
            float(surfel)};
    }
}

void Gatherer::sampleEmitters(const LayerEmitters& emitters, const ShadingPoint& from, Vec2 u) {
    const EmitterTree::Pick pick = emitters.tree.pick(from.origin, from.normal, u.x);
    if (pick.probability == 0) return;
    const Emitter& emitter = emitters.tree.emitters()[pick.emitter];
    const Surface& surface = lighting_.scene.surfaces[emitter.surface];
    const SurfacePoint point{emitter.surface, emitter.triangle, uniformBarycentrics({pick.rest, u.y})};
    const Vec3 step = positionAt(lighting_.scene, point) - from.origin, across = areaNormal(surface, emitter.triangle);
    const float distance = length(step);
    const Vec3 direction = step / distance;
    const float facing = -dot(across, direction),
                projected = lighting_.scene.materials[surface.material].doubleSided ? std::abs(facing) : facing;
    const float gather = gatherDensity(from, direction);
    if (!(projected > 0 && gather > 0)) return;
    const float density = counts_.light * pick.probability * 2 * square(distance) / projected;
    pending_.push_back(
        {lighting_.emittedAt(point) * (gather / density * (1 - gatherShare(counts_.gather * gather, density))),
         direction, emitters.layer});
    rays_.push_back({from.origin, direction,
                     distance - std::min(2 * footholdAt(lighting_.scene, point).offset * length(across) / projected,
                                         distance / 2)});
}

void Gatherer::sampleSky(const ShadingPoint& from, float u) {
    const Vec3 direction = lighting_.sky.brightDirection(u);
    const Sky::Look look = lighting_.sky.look(direction);
    const float gather = gatherDensity(from, direction), density = counts_.light * look.density;
    if (!(gather > 0 && density > 0)) return;
    pending_.push_back({look.radiance * (gather / density * (1 - gatherShare(counts_.gather * gather, density))),
                        direction, lighting_.layers.ofEnvironment});
    rays_.push_back({from.origin, direction});
}

void Gatherer::sampleHotSpot(const ShadingPoint& from, Vec2 u) {
    const uint32_t surfel = hotSpots_->pick(u.x);
    const ShadingPoint& to = PointWalk(surfels_->patch(surfel), u.y).at(0);
    const float distance = length(to.origin - from.origin);
    const Vec3 direction = (to.origin - from.origin) / distance;
    const float facing = -dot(to.normal, direction), gather = gatherDensity(from, direction);
    if (!(facing > 0 && gather > 0)) return;
    const float density = counts_.hotSpot * hotSpots_->density(surfel) * square(distance) / facing;
    pendingLinks_.push_back(
        {(*surfels_)[surfel].albedo * (gather / density * (1 - gatherShare(counts_.gather * gather, density))),
         float(surfel)});
    rays_.push_back({from.origin, direction, distance - roundingAt(to.origin)});
}

const Gathered& Gatherer::gather(Patch patch, const RaySet& set, uint32_t own) {
    result_.links.clear(), result_.linkDirections.clear(), result_.arrivals.clear();
    landings_.clear(), flights_.clear();
    traceRays(patch, set);
    result_.backShare = backShareOfHits();
    const uint32_t lightSamples = std::max(uint32_t(rays_.size()) / kRaysForLightSample, 1u);
    const uint32_t hotSamples = std::max(lightSamples, std::min(uint32_t(rays_.size()) / 2, kLeastHotSpotSamples));
    counts_ = {float(rays_.size()), float(lightSamples), float(hotSamples)};
    for (size_t i = 0; i < rays_.size(); ++i) {
        const ShadingPoint& from = *origins_[i];
        Vec3 weight = Vec3::all(1 / counts_.gather);
        if (!lighting_.translucent.empty()) {
            const Ray ray{from.origin, rays_[i].direction, hits_[i].distance};
            weight *= lighting_.translucent.transmittance(
                ray, [&](const Hit& veil, Vec3 passed) { land(ray, veil, from, weight * passed); });
        }
        if (hits_[i]) {
            land(rays_[i], hits_[i], from, weight);
        } else if (!lighting_.sky.black()) {
            const Sky::Look look = lighting_.sky.look(rays_[i].direction);
            const float share =
                gatherShare(counts_.gather * gatherDensity(from, rays_[i].direction), counts_.light * look.density);
            result_.arrivals.push_back(
                {look.radiance * weight * share, rays_[i].direction, lighting_.layers.ofEnvironment});
        }
    }

    if (!landings_.empty()) linkLandings(own);

    rays_.clear(), pending_.clear(), pendingLinks_.clear();
    const auto sampleAt = [&](uint32_t i, uint32_t count) {
        return latticePoint(i * set.step + set.first, count * set.step, {set.shift.y, set.shift.x});
    };
    for (const LayerEmitters& emitters : lighting_.emitters) {
        for (uint32_t i = 0; i < lightSamples; ++i) sampleEmitters(emitters, *origins_[i], sampleAt(i, lightSamples));
    }
    for (uint32_t i = 0; i < lightSamples && lighting_.sky.uneven(); ++i)
        sampleSky(*origins_[i], sampleAt(i, lightSamples).x);
    for (uint32_t i = 0; i < hotSamples && hotSpots_ != nullptr; ++i)
        sampleHotSpot(*origins_[i], sampleAt(i, hotSamples));
    blocked_.resize(rays_.size());
    lighting_.solid.occluded(rays_, blocked_);
    for (size_t i = 0; i < rays_.size(); ++i) {
        if (blocked_[i] != 0) continue;
        if (i < pending_.size()) {
            result_.arrivals.emplace_back(pending_[i]).value *= lighting_.throughGlass(rays_[i]);
        } else {
            result_.links.emplace_back(pendingLinks_[i - pending_.size()]).weight *= lighting_.throughGlass(rays_[i]);
            result_.linkDirections.push_back(rays_[i].direction);
        }
    }
    return result_;
}

}  // namespace bake
