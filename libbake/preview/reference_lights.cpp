#include "bake/preview/reference_lights.h"

#include <cassert>

#include "bake/image/environment.h"
#include "bake/image/equirect.h"
#include "bake/image/texture_file.h"
#include "bake/roles/backdrop_sky.h"

namespace bake {
namespace {

/// An index, with a chance in proportion to its step in the running sums. A step of zero is never taken.
size_t pickFrom(const std::vector<double>& runningSums, Random& random) {
    assert(!runningSums.empty() && runningSums.back() > 0);
    const double target = (random.bits() + 0.5) / 0x1p32 * runningSums.back();
    return size_t(std::ranges::lower_bound(runningSums, target) - runningSums.begin());
}

/// The set's directional lights, or else all its others, each as its switch has it.
std::vector<Light> switchedLights(const StageSet& set, const Shot& shot, bool directional) {
    std::vector<Light> lights;
    for (Light light : set.allLights()) {
        if ((light.type == LightType::Directional) != directional) continue;
        light.intensity *= shot.colorOf(set.switchOf(light));
        lights.push_back(light);
    }
    return lights;
}

}  // namespace

ReferenceLamps::ReferenceLamps(std::span<const Light> lights, const Obstacles& obstacles) {
    const Scene& scene = obstacles.scene;
    for (const Light& light : lights) {
        const auto found = std::ranges::find(scene.lights, light.node, &Light::node);
        const bool known = found != scene.lights.end();
        const uint32_t index = known ? uint32_t(found - scene.lights.begin()) : kNobody;
        const float bounce = known ? scene.nodes[light.node].marks.bounce : 1;
        const LightMode mode = known ? scene.nodes[light.node].marks.mode : LightMode::Static;
        const bool live = mode == LightMode::Realtime || mode == LightMode::Mixed;
        lamps_.push_back({PunctualLight(light), LampShape(light, obstacles, index), bounce, live});
    }
}

// The lamps give the sum of f(w_i) E_i V_i. Each one's direction w and illuminance E are those of its centre, since a
// radius only softens shadows; V is the share of its disc that is in sight. One lamp is taken with chance p_i, and one
// point of its disc evenly, and E_i / p_i is unbiased because every lamp above the horizon has a chance.
//
// The chance follows the root of the unshadowed light, as the brightest lamp may well be behind a wall. Lamp i replaces
// the choice so far with chance w_i / (w_1 + ... + w_i), which leaves each with w_i over the sum of all.
ReferenceSample ReferenceLamps::sample(Vec3 position, Vec3 normal, Random& random) const {
    const Lamp* chosen = nullptr;
    float chosenWeight = 0;
    float totalWeight = 0;
    for (const Lamp& lamp : lamps_) {
        const Incidence incidence = lamp.light.at(position);
        const float cosine = saturate(dot(incidence.direction, normal));
        const float weight = std::sqrt(luminance(lamp.light.intensity) * incidence.strength * cosine);
        if (!(weight > 0)) continue;
        totalWeight += weight;
        if (random.uniform() * totalWeight <= weight) {
            chosen = &lamp;
            chosenWeight = weight;
        }
    }
    if (chosen == nullptr) return {};
    const Incidence incidence = chosen->light.at(position);
    const Vec3 value = chosen->light.intensity * (incidence.strength * totalWeight / chosenWeight);
    return {incidence.direction, value,       INFINITY, chosen->shape.rayFrom(position, random.uniform2()),
            chosen->bounce,      chosen->live};
}

ReferenceEmitters::ReferenceEmitters(const StageSet& set, const Shot& shot) : scene_(set.scene) {
    double power = 0;
    for (uint32_t index = 0; index < scene_.surfaces.size(); ++index) {
        const Surface& surface = scene_.surfaces[index];
        colors_.push_back(shot.colorOf(set.switchOf(surface)));
        const float brightness = brightnessOf(index);
        if (!(brightness > 0)) continue;
        for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
            const float area = length(areaNormal(surface, triangle)) / 2;
            if (!(area > 0)) continue;
            power += double(brightness) * area;
            triangles_.push_back({index, triangle});
            runningPowers_.push_back(power);
        }
    }
}

float ReferenceEmitters::brightnessOf(uint32_t surface) const {
    if (!givesLight(scene_, scene_.surfaces[surface])) return 0;
    return luminance(scene_.materials[scene_.surfaces[surface].material].emission * colors_[surface]);
}

// A triangle is taken with chance brightness * area / power, and a point evenly on it, so the density over area is
// brightness / power. An area dA fills the solid angle dA cos / distance^2.
FoundLight ReferenceEmitters::find(const SurfacePoint& point, Vec3 direction, float distance) const {
    constexpr float kLeastCosine = 1e-9f;  // keeps the density finite edge on
    const float brightness = brightnessOf(point.surface);
    if (!(brightness > 0) || triangles_.empty()) return {};
    const Vec3 normal = normalize(areaNormal(scene_.surfaces[point.surface], point.triangle));
    const float cosine = std::max(std::abs(dot(normal, direction)), kLeastCosine);
    return {glowAt(point), float(brightness / runningPowers_.back() * square(distance) / cosine),
            scene_.marksOf(scene_.surfaces[point.surface]).bounce};
}

Vec3 ReferenceEmitters::glowAt(const SurfacePoint& point) const {
    const Vec3 emission = emissionAt(scene_, point);
    return emission == Vec3{} ? Vec3{} : emission * colors_[point.surface] * baseColorAt(scene_, point).w;
}

// The shadow ray ends just off the emitter, by no more than rounding calls for there. Stopping short by a share of the
// distance would let a far emitter shine through a wall that stands close before it.
ReferenceSample ReferenceEmitters::sample(Vec3 position, Random& random, uint32_t viewer) const {
    if (triangles_.empty()) return {};
    SurfacePoint point = triangles_[pickFrom(runningPowers_, random)];
    point.barycentrics = uniformBarycentrics(random.uniform2());
    const Surface& surface = scene_.surfaces[point.surface];
    const Vec3 step = positionAt(scene_, point) - position;
    const Side side = dot(step, areaNormal(surface, point.triangle)) > 0 ? Side::Back : Side::Front;
    if (side == Side::Back && !scene_.materials[surface.material].doubleSided) return {};

    const Vec3 direction = normalize(step);
    const FoundLight found = find(point, direction, length(step));
    if (!(found.density > 0)) return {};
    // No other ray from here can find an emitter that it passes through.
    const float density = meets(scene_, viewer, point.surface) ? found.density : INFINITY;
    return {direction, found.radiance / found.density, density,
            rayBetween(position, footholdAt(scene_, point, side).position), found.bounce};
}

ReferenceSky::ReferenceSky(const StageSet& set, const Shot& shot) {
    Vec3 color = shot.colorOf(set.skySwitch());
    if (set.baked.environment) {
        equirect_ = toEquirect({{}, cutFaces(pictureOfLevel(*set.baked.environment, 0), CubeLayout::VerticalStrip)});
    } else if (std::optional<BackdropSky> backdrop = skyOfBackdrops(set.scene)) {
        equirect_ = std::move(backdrop->equirect);
        color = shot.colorOf(set.switchOf(set.scene.surfaces[backdrop->surface]));
    } else {
        return;
    }
    for (Vec3& pixel : equirect_.pixels) pixel *= color;
    const std::vector<float> solidAngles = rowSolidAngles(equirect_.width, equirect_.height);
    double power = 0;
    for (size_t pixel = 0; pixel < equirect_.pixels.size(); ++pixel) {
        power += luminance(equirect_.pixels[pixel]) * solidAngles[pixel / size_t(equirect_.width)];
        runningPowers_.push_back(power);
    }
}

// A pixel is taken with chance luminance * solid angle / power, and a direction evenly in it, so the density is
// luminance / power.
FoundLight ReferenceSky::lightOf(size_t pixel) const {
    const Vec3 radiance = equirect_.pixels[pixel];
    return {radiance, float(luminance(radiance) / runningPowers_.back())};
}

FoundLight ReferenceSky::find(Vec3 direction) const {
    return black() ? FoundLight{} : lightOf(equirectPixelAt(direction, equirect_.width, equirect_.height));
}

// Even over a pixel's solid angle is even in longitude and in height, not in latitude.
ReferenceSample ReferenceSky::sample(Vec3 position, Random& random) const {
    if (black()) return {};
    const size_t pixel = pickFrom(runningPowers_, random);
    const size_t row = pixel / size_t(equirect_.width);
    const size_t column = pixel % size_t(equirect_.width);
    const float top = std::cos(kPi * float(row) / float(equirect_.height));
    const float bottom = std::cos(kPi * float(row + 1) / float(equirect_.height));
    const float u = (float(column) + random.uniform()) / float(equirect_.width);
    const float v = std::acos(std::clamp(random.uniform(bottom, top), -1.0f, 1.0f)) / kPi;
    const Vec3 direction = equirectDirection({u, v});
    const FoundLight light = lightOf(pixel);
    return {direction, light.radiance / light.density, light.density, {position, direction}};
}

ReferenceLights::ReferenceLights(const StageSet& set, const Shot& shot, const Obstacles& obstacles)
    : suns(switchedLights(set, shot, true), obstacles),
      lamps(switchedLights(set, shot, false), obstacles),
      emitters(set, shot),
      sky(set, shot) {}

std::array<ReferenceSample, 4> ReferenceLights::sample(Vec3 position, Vec3 normal, uint32_t viewer,
                                                       Random& random) const {
    std::array samples{suns.sample(position, normal, random), lamps.sample(position, normal, random),
                       emitters.sample(position, random, viewer), sky.sample(position, random)};
    for (ReferenceSample& sample : samples) sample.shadowRay.viewer = viewer;
    return samples;
}

}  // namespace bake
