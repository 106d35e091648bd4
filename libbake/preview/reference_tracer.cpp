#include "bake/preview/reference_tracer.h"

#include <bit>
#include <cassert>

#include "bake/core/parallel.h"
#include "bake/roles/detail.h"
#include "bake/scene/bounce.h"

namespace bake {
namespace {

/// Clear glass still stops a tenth of the rays, or its highlights and its glow would never be found.
constexpr float kMostPassChance = 0.9f;
/// Paths end even between perfect mirrors.
constexpr float kMostSurvival = 0.95f;

/// The balance heuristic: the share of a direction's light that goes to the way of drawing with the density `own`.
float balance(float own, float other) { return std::isinf(own) ? 1 : own / (own + other); }

const Material& materialOf(const Scene& scene, const SurfacePoint& point) {
    return scene.materials[scene.surfaces[point.surface].material];
}

/// Whether it is the back of a one-sided surface.
bool isBlindSide(const Scene& scene, const Hit& hit) {
    return hit.backFace && !materialOf(scene, hit.point).doubleSided;
}

Vec3 mappedNormal(const Scene& scene, const SurfacePoint& point, Vec3 normal) {
    const Surface& surface = scene.surfaces[point.surface];
    const Material& material = materialOf(scene, point);
    const int image = material.normalTexture.image;
    if (image < 0 || scene.images[image].pixels.empty() || surface.tangents.empty()) return normal;
    const Vec3 texel = textureAt(scene, material.normalTexture, Encoding::Linear, point).xyz();
    const Vec3 bump = (texel * 2 - Vec3{1, 1, 1}) * Vec3{material.normalScale, material.normalScale, 1};
    const Vec4 tangent = interpolate(surface.tangents, surface.triangles[point.triangle], point.barycentrics);
    return normalize(tangentFrame(normal, tangent).toWorld(bump), normal);
}

ReferenceMaterial materialAt(const Scene& scene, const SurfacePoint& point) {
    const Material& material = materialOf(scene, point);
    const Vec4 color = baseColorAt(scene, point);
    const Vec4 packed = textureAt(scene, material.metallicRoughnessTexture, Encoding::Linear, point);
    return {
        .baseColor = color.xyz(),
        .coverage = color.w,
        .reflected = color.xyz() * (color.w * (1 - transmissionAt(scene, point))),
        .metallic = material.metallic * packed.z,
        .roughness = material.roughness * packed.y,
        .sheenColor = material.sheenColor * textureAt(scene, material.sheenColorTexture, Encoding::Srgb, point).xyz(),
        .sheenRoughness =
            material.sheenRoughness * textureAt(scene, material.sheenRoughnessTexture, Encoding::Linear, point).w,
        .dielectricF0 =
            min(material.dielectricF0 * textureAt(scene, material.specularColorTexture, Encoding::Srgb, point).xyz(),
                Vec3::all(1)),
        .specular = material.specular * textureAt(scene, material.specularTexture, Encoding::Linear, point).w};
}

/// The mean of `estimate(u)`, where the `u` are a lattice with a random shift. Each is uniform in its own stratum.
template <class Estimate>
Vec3 meanOf(int samples, Random& random, const Estimate& estimate) {
    assert(samples > 0);
    const Vec2 shift = random.uniform2();
    // In doubles: a float sum would round away a good part of each of a million samples.
    std::array<double, 3> sum{};
    for (int i = 0; i < samples; ++i) {
        const Vec3 value = estimate(latticePoint(uint32_t(i), uint32_t(samples), shift));
        sum[0] += value.x;
        sum[1] += value.y;
        sum[2] += value.z;
    }
    return {float(sum[0] / samples), float(sum[1] / samples), float(sum[2] / samples)};
}

/// Different places and directions get different noise.
Random randomFor(Vec3 position, Vec3 direction) {
    return Random(std::bit_cast<uint32_t>(dot(position + direction, {1, 3, 7})));
}

}  // namespace

ReferenceTracer::ReferenceTracer(const StageSet& set, const Shot& shot)
    : scene_(set.scene),
      shot_(shot),
      diffuseView_(shot.view == "diffuse" || shot.view == "lightmap"),
      showsBumps_(shot.view == "diffuse" && !set.baked.directions.empty()),
      obstacles_(set.scene),
      drawn_(set.scene, Blockers::Shown),
      lights_(set, shot, obstacles_) {
    hasLiveShadows_ =
        std::ranges::any_of(scene_.surfaces, [&](const Surface& surface) { return scene_.castsLiveShadow(surface); });
    if (!diffuseView_ || set.baked.reflections) albedos_.emplace();
}

// A translucent surface shows its own light, plus T times what lies behind it. The ray goes on with chance q and weight
// T / q, or stops with weight 1 / (1 - q), so both terms keep their means. As in the shaders, T takes no account of
// what the highlight reflects: clear glass gives about 4% more light than it gets.
ReferenceTracer::Landing ReferenceTracer::follow(Ray ray, Traveller traveller, Random& random) const {
    Landing landing;
    float travelled = 0;
    const bool light = traveller == Traveller::Light;
    while (const Hit first = light ? obstacles_.intersect(ray) : drawn_.intersect(ray)) {
        const Hit hit = light ? obstacles_.frontTwin(ray, first) : drawn_.frontTwin(ray, first);
        travelled += hit.distance;
        if (light || !isBlindSide(scene_, hit)) {
            const bool translucent = materialOf(scene_, hit.point).translucent();
            const Vec3 passed = translucent ? diffuseResponseAt(scene_, hit.point).passed : Vec3{};
            const bool absent = translucent && baseColorAt(scene_, hit.point).w == 0;
            const float passChance = absent ? 1 : kMostPassChance * saturate(maxComponent(passed));
            if (passChance == 0 || random.uniform() >= passChance) {
                landing.hit = hit;
                landing.hit.distance = travelled;
                landing.weight = landing.weight / (1 - passChance);
                break;
            }
            landing.weight *= passed / passChance;
        }
        ray.origin = footholdAt(scene_, hit.point, hit.backFace ? Side::Front : Side::Back).position;
    }
    return landing;
}

bool ReferenceTracer::isInLiveShadow(const Ray& ray) const {
    const auto casts = [&](const Hit& hit) {
        return scene_.castsLiveShadow(scene_.surfaces[hit.point.surface]) &&
               !materialOf(scene_, hit.point).translucent();
    };
    return hasLiveShadows_ && bool(firstHit(scene_, drawn_, ray, casts));
}

bool ReferenceTracer::bouncesAsChalk(const Hit& hit, Random& random) const {
    if (!diffuseView_ || !albedos_) return diffuseView_;
    const Material& material = materialOf(scene_, hit.point);
    const float roughness =
        material.roughness * textureAt(scene_, material.metallicRoughnessTexture, Encoding::Linear, hit.point).y;
    return material.translucent() || random.uniform() >= glossOf(roughness);
}

ReferenceTracer::Bounce ReferenceTracer::bounceAt(const Hit& hit, Vec3 view, bool lambertian, bool bumpy) const {
    const Foothold foothold = footholdAt(scene_, hit.point, sideOf(hit));
    const Vec3 smooth = normalAt(scene_, hit.point);
    const Vec3 shading = (bumpy ? mappedNormal(scene_, hit.point, smooth) : smooth) * signOf(sideOf(hit));
    const Vec3 normal = dot(shading, foothold.normal) > 0 ? shading : foothold.normal;
    if (lambertian || !albedos_)
        return {foothold.position, {normal, diffuseResponseAt(scene_, hit.point).reflected}, foothold.surface};
    return {foothold.position, {normal, view, materialAt(scene_, hit.point), *albedos_}, foothold.surface};
}

Vec3 ReferenceTracer::sampledLight(const Bounce& bounce, bool bounced, Random& random) const {
    Vec3 sum;
    for (const ReferenceSample& light : lights_.sample(bounce.origin, bounce.brdf.normal(), bounce.surface, random)) {
        if (light.value == Vec3{}) continue;
        const ReferenceBrdf::Response response = bounce.brdf.respond(light.direction);
        if (response.value == Vec3{}) continue;
        if (light.live && !bounced && isInLiveShadow(light.shadowRay)) continue;
        const Vec3 passed = obstacles_.transmittance(light.shadowRay) * (bounced ? light.bounce : 1);
        sum += response.value * light.value * passed * balance(light.density, response.density);
    }
    return sum;
}

// The reflected light is the integral of f(w) cos (Le(w) + Lr(w)), where Le comes straight from a source, and Lr is
// what the surface seen along w reflects in turn.
//
// Le is estimated twice: by sampling the lights, with density p, and by the path's next ray, with density b. They count
// for p / (p + b) and b / (p + b), which add up to 1. Lr is estimated by going on from where that ray lands, with the
// weight f cos / b. A path survives with chance s and is then divided by s. Nothing is clamped and no depth is cut off,
// so there is no bias. `u` draws the first direction.
Vec3 ReferenceTracer::reflectedLight(Bounce bounce, Vec2 u, Random& random) const {
    Vec3 sum;
    Vec3 weight{1, 1, 1};
    for (int depth = 0;; ++depth) {
        sum += weight * sampledLight(bounce, depth > 0, random);

        const Vec3 direction = bounce.brdf.draw(depth == 0 ? u : random.uniform2());
        const ReferenceBrdf::Response response = bounce.brdf.respond(direction);
        if (!(response.density > 0) || response.value == Vec3{}) return sum;
        const auto [hit, passed] =
            follow({bounce.origin, direction, INFINITY, bounce.surface}, Traveller::Light, random);
        if (hit && isBlindSide(scene_, hit)) return sum;
        weight *= response.value * passed / response.density;

        const FoundLight found =
            hit ? lights_.emitters.find(hit.point, direction, hit.distance) : lights_.sky.find(direction);
        sum += weight * found.radiance * (depth > 0 ? found.bounce : 1) * balance(response.density, found.density);
        if (!hit) return sum;

        // The first bounce carries much of a room's light, so it is always taken.
        const float survival = depth == 0 ? 1 : std::min(maxComponent(weight), kMostSurvival);
        if (!(random.uniform() < survival)) return sum;
        weight = weight / survival;
        const bool chalk = bouncesAsChalk(hit, random);
        bounce = bounceAt(hit, -direction, chalk, !chalk);
    }
}

Vec3 ReferenceTracer::seenAlong(const Ray& ray, Vec2 u, Random& random) const {
    const auto [hit, weight] = follow(ray, Traveller::Camera, random);
    if (!hit) return weight * lights_.sky.find(ray.direction).radiance;
    const Bounce bounce = bounceAt(hit, -ray.direction, diffuseView_, !diffuseView_ || showsBumps_);
    if (shot_.view == "lightmap") {
        // The light alone, as on a white surface, wherever alpha covers.
        const ReferenceBrdf white(bounce.brdf.normal(), Vec3::all(baseColorAt(scene_, hit.point).w));
        return weight * reflectedLight({bounce.origin, white, bounce.surface}, u, random);
    }
    if (materialOf(scene_, hit.point).unlit) {
        const Vec4 color = baseColorAt(scene_, hit.point);
        return weight * color.xyz() * (color.w * shot_.unlitWhite);
    }
    return weight * (lights_.emitters.glowAt(hit.point) + reflectedLight(bounce, u, random));
}

Image ReferenceTracer::render(int samples, Journal& journal, uint64_t seed) const {
    constexpr size_t kPixelsInTask = 64;
    const Frustum& camera = shot_.camera;
    Image image(shot_.width, shot_.height);
    const auto rayThrough = [&](size_t pixel, Vec2 within) {
        const size_t row = pixel / size_t(image.width);
        const size_t column = pixel % size_t(image.width);
        const float x = 2 * (float(column) + within.x) / float(image.width) - 1;
        const float y = 1 - 2 * (float(row) + within.y) / float(image.height);
        const Vec3 aside = camera.right * (x * camera.halfSize.x) + camera.up * (y * camera.halfSize.y);
        return camera.perspective ? Ray{camera.eye, normalize(camera.forward + aside)}
                                  : Ray{camera.eye + aside, camera.forward};
    };
    Stage stage(journal, "path trace", image.pixels.size());
    parallelBlocks(image.pixels.size(), kPixelsInTask, [&](size_t begin, size_t end) {
        for (size_t pixel = begin; pixel < end; ++pixel) {
            Random random(pixel, seed);
            image.pixels[pixel] = meanOf(
                samples, random, [&](Vec2 u) { return seenAlong(rayThrough(pixel, random.uniform2()), u, random); });
        }
        stage.advance(end - begin);
    });
    return image;
}

Vec3 ReferenceTracer::radiance(const Ray& ray, int samples) const {
    Random random = randomFor(ray.origin, ray.direction);
    return meanOf(samples, random, [&](Vec2 u) { return seenAlong(ray, u, random); });
}

// Irradiance / pi is what a white Lambertian surface reflects.
Vec3 ReferenceTracer::irradiance(Vec3 position, Vec3 normal, int samples) const {
    Random random = randomFor(position, normal);
    const Bounce white{position, {normal, {1, 1, 1}}};
    return meanOf(samples, random, [&](Vec2 u) { return reflectedLight(white, u, random); });
}

}  // namespace bake
