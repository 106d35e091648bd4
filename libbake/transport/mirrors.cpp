// The metal sends back the integral of tint f(w) cos L(w), where f is GGX, scaled to reflect everything. Surfaces,
// glows and the sky are found by one more ray that is drawn from f. Lamps cannot be hit, so one of them is sampled,
// with a chance that follows the root of what it would give.
//
// The bias: for lamps the lobe is widened to kLeastRoughness, so a mirror casts a soft patch and no sharp beam, which
// would be all noise. A second metal on the way counts as diffuse.
#include "bake/transport/mirrors.h"

#include "bake/core/ggx.h"

namespace bake {
namespace {

/// Its peak is then ten times that of a diffuse surface.
constexpr float kLeastRoughness = 0.4f;
constexpr float kLeastAlpha = 1e-3f;

/// f cos, in a frame whose z is the normal.
float lobeOf(Vec3 view, Vec3 light, float alpha) {
    if (light.z <= 0) return 0;
    const float masking = 2 / (smithRoot(view.z, alpha) + smithRoot(light.z, alpha));
    return ggxDistribution(normalize(view + light), alpha) * masking / (4 * view.z);
}

struct MirrorPath {
    const Obstacles& obstacles;
    const Lights& lights;
    const MirroredRay& landed;
    ShadingPoint at;
    Frame frame;
    Vec3 view;    ///< In that frame.
    Vec3 weight;  ///< The gather ray's, times the metal's tint.

    void add(const LightSource& source, Vec3 light, std::vector<Arrival>& arrivals) const {
        if (light == Vec3{}) return;
        arrivals.push_back(
            {landed.ray.direction, light * weight * source.traits.bounce, source.traits.layer, landed.part});
    }

    void sampleLamp(float alpha, Random& random, std::vector<Arrival>& arrivals) const {
        const Lamp* chosen = nullptr;
        float chosenWeight = 0, totalWeight = 0;
        for (const Lamp* lamp : lights.lamps()) {
            const Incidence incidence = lamp->punctual.at(at.origin);
            const float lobe = lobeOf(view, frame.toLocal(incidence.direction), alpha);
            const float hope = std::sqrt(luminance(lamp->punctual.intensity) * incidence.strength * lobe);
            if (!(hope > 0)) continue;
            totalWeight += hope;
            if (random.uniform() * totalWeight > hope) continue;
            chosen = lamp;
            chosenWeight = hope;
        }
        if (chosen == nullptr) return;
        const LightSample sample = chosen->sample(at, random.uniform2());
        if (sample.value == Vec3{}) return;
        const float lobe = lobeOf(view, frame.toLocal(sample.direction), alpha);
        add(*chosen, sample.value * obstacles.transmittance(sample.ray) * (lobe * totalWeight / chosenWeight),
            arrivals);
    }

    void traceOn(Vec3 direction, const Surfels& surfels, std::vector<Arrival>& arrivals,
                 std::vector<Reflection>& reflections) const {
        Ray ray{at.origin, direction, INFINITY, at.surface};
        const Hit hit = obstacles.solid.frontTwin(ray, obstacles.solid.intersect(ray));
        ray.reach = hit.distance;
        const Vec3 passed = obstacles.throughGlass(ray);
        if (hit.backFace && !obstacles.isDoubleSided(hit.point.surface)) return;
        const uint32_t light = hit ? lights.onSurface(hit.point.surface) : lights.sky();
        if (light != kNoLight)
            add(*lights.wide()[light], lights.wide()[light]->look(at, ray, hit).radiance * passed, arrivals);
        const uint32_t surfel = hit ? surfels.find(footholdOfHit(ray, hit)) : kNoSurfel;
        if (surfel == kNoSurfel) return;
        const Vec3 albedo = surfels[surfel].albedo + surfels.mirrorOf(surfel).tint;
        reflections.push_back({landed.ray.direction, weight * passed * albedo, surfel, landed.part});
    }
};

}  // namespace

void followMirror(const Obstacles& obstacles, const Lights& lights, const Surfels& surfels, const MirroredRay& landed,
                  const Mirror& mirror, std::vector<Arrival>& arrivals, std::vector<Reflection>& reflections) {
    constexpr float kLeastCosine = 0.02f;
    constexpr int kTries = 4;
    const Vec3 face = landed.foothold.normal;
    const Vec3 smooth = normalAt(obstacles.scene, landed.point);
    const Vec3 shading = dot(smooth, face) < 0 ? -smooth : smooth;
    const Frame frame = Frame::around(-dot(shading, landed.ray.direction) > kLeastCosine ? shading : face);
    Vec3 view = frame.toLocal(-landed.ray.direction);
    view.z = std::max(view.z, kLeastCosine);
    const Side side = dot(areaNormal(obstacles.scene.surfaces[landed.point.surface], landed.point.triangle), face) > 0
                          ? Side::Front
                          : Side::Back;
    const ShadingPoint at{footholdAt(obstacles.scene, landed.point, side).position, frame.z, 1, landed.point.surface};
    const MirrorPath path{obstacles, lights, landed, at, frame, normalize(view), landed.weight * mirror.tint};

    Random random(landed.seed);
    path.sampleLamp(square(std::max(mirror.roughness, kLeastRoughness)), random, arrivals);
    // What the lobe would lose under the horizon scatters again, so it is drawn anew.
    for (int attempt = 0; attempt < kTries; ++attempt) {
        const GgxSample sample =
            sampleGgx(path.view, std::max(square(mirror.roughness), kLeastAlpha), random.uniform2());
        const Vec3 direction = frame.toWorld(sample.light);
        if (sample.weight > 0 && dot(direction, face) > 0)
            return path.traceOn(direction, surfels, arrivals, reflections);
    }
}

}  // namespace bake
