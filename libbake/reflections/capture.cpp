#include "bake/reflections/capture.h"

#include <mutex>

#include "bake/core/parallel.h"
#include "bake/core/sampling.h"
#include "bake/format/octahedral.h"
#include "bake/ibl/fgd.h"
#include "bake/roles/detail.h"

namespace bake {
namespace {

constexpr int kFgdSide = 32;
constexpr float kDielectricF0 = 0.04f;
/// A mirror in a mirror is followed; the third surface is taken as rough.
constexpr int kMostDepth = 2;

/// A rotated grid, which gives an upright edge four steps and not two.
constexpr std::array<Vec2, 4> kPlacesInTexel{{{0.375f, 0.125f}, {0.875f, 0.375f}, {0.625f, 0.875f}, {0.125f, 0.625f}}};

/// The share of a lamp's direct light that the game draws, and that the lightmap lacks.
float drawnShareOf(const Lamp& lamp, Vec3 position) {
    if (lamp.traits.mask) return lamp.traits.mask->drawnShareAt(position);
    return lamp.traits.bounceOnly ? 1 : 0;
}

/// Such as a bulb that is marked to cast no shadow. The obstacles do not hold it.
bool isSheerGlow(const Scene& scene, const Surface& surface) {
    return givesLight(scene, surface) && !surface.role.blocks && surface.role.mover == 0;
}

}  // namespace

void addToCube(AmbientCube& cube, Vec3 toLight, Vec3 value) {
    for (int axis = 0; axis < 3; ++axis)
        cube[size_t(toLight[axis] > 0 ? axis : axis + 3)] += value * std::abs(toLight[axis]);
}

Capture::Capture(const LightmapJob& job, const Obstacles& obstacles, const Lightmaps& lightmaps)
    : scene_(job.scene),
      layers_(job.layers),
      obstacles_(obstacles),
      lights_(obstacles, job.layers, job.environment),
      finished_(job.layout, lightmaps),
      fgd_(bakeFgdTable(kFgdSide)) {
    if (std::ranges::any_of(scene_.surfaces, [&](const Surface& surface) { return isSheerGlow(scene_, surface); }))
        drawn_.emplace(scene_, Blockers::Drawn);
}

LightSample Capture::shadowed(const Lamp& lamp, const ShadingPoint& at) const {
    LightSample sample = lamp.sample(at, {0.5f, 0.5f});
    if (sample.value != Vec3{}) sample.value *= obstacles_.transmittance(sample.ray) / kPi;
    return sample;
}

// The lightmap lacks the direct light that the game draws. A surface with no texels lacks it all, and makes do with
// the lamps and with what lies straight before it.
void Capture::addIrradiance(const SurfacePoint& point, const ShadingPoint& at, Vec3 weight, int depth,
                            LayeredLight& sum) const {
    const bool covered = finished_.covers(point.surface);
    if (covered) {
        finished_.add(point, weight, sum);
    } else if (depth < kMostDepth) {
        addSeen({at.origin, at.normal, INFINITY, at.surface}, weight, depth + 1, sum);
    }
    for (const Lamp* lamp : lights_.lamps()) {
        const float lacking = covered ? drawnShareOf(*lamp, at.origin) : 1;
        if (lacking == 0) continue;
        const LightSample sample = shadowed(*lamp, at);
        const float response = lacking * saturate(dot(sample.direction, at.normal));
        if (sample.value != Vec3{}) sum.push_back({lamp->traits.layer, sample.value * weight * response});
    }
}

// With E the specular albedo and D the irradiance / pi, a surface sends
//
//     diffuse colour (1 - E) D + E S,   S = s L(mirror) + (1 - s) D,
//
// as the shaders have it. S stands for the lobe's mean of the light: a smooth surface shows what lies in its mirror
// direction, and a rough one all that falls on it. Both ends are exact in a furnace. In between, a blurred picture
// becomes a fainter sharp one, and the highlights of lamps are spread over the whole surface.
void Capture::addReflected(const Ray& ray, const Hit& hit, Vec3 weight, int depth, LayeredLight& sum) const {
    constexpr float kRoughestMirror = 0.7f;
    // Beside a diffuse part so many times stronger, a mirror image is not worth a ray.
    constexpr float kDrowned = 8;
    const Material& material = scene_.materials[scene_.surfaces[hit.point.surface].material];
    const Vec4 texel = textureAt(scene_, material.metallicRoughnessTexture, Encoding::Linear, hit.point);
    const float metallic = saturate(material.metallic * texel.z);
    const float roughness = saturate(material.roughness * texel.y);
    const Vec4 base = baseColorAt(scene_, hit.point);
    const Vec3 normal = normalAt(scene_, hit.point) * signOf(sideOf(hit));
    const float cosine = -dot(normal, ray.direction);

    const Vec3 white{1, 1, 1};
    const Vec3 f0 = mix(Vec3::all(kDielectricF0), base.xyz(), metallic);
    const Vec3 fgd = bilinear(fgd_, {cosine, roughness});
    const Vec3 albedo = (f0 * fgd.x + white * fgd.y) * (white + f0 * (1 / (fgd.x + fgd.y) - 1));
    const Vec3 specular = albedo * base.w;
    const Vec3 diffuse = base.xyz() * (white - albedo) * (base.w * (1 - metallic) * (1 - material.transmission));

    const Foothold foothold = footholdAt(scene_, hit.point, sideOf(hit));
    const Vec3 mirror = ray.direction + normal * (2 * cosine);
    float sharp = saturate(1 - roughness / kRoughestMirror);
    if (depth >= kMostDepth || dot(mirror, foothold.normal) <= 0 ||
        kDrowned * sharp * luminance(specular) < luminance(diffuse)) {
        sharp = 0;
    }
    if (sharp > 0)
        addSeen({foothold.position, mirror, INFINITY, foothold.surface}, weight * specular * sharp, depth + 1, sum);
    addIrradiance(hit.point, {foothold.position, normal, 1, foothold.surface},
                  weight * (diffuse + specular * (1 - sharp)), depth, sum);
}

void Capture::addGlow(const Hit& hit, Vec3 weight, LayeredLight& sum) const {
    const Vec3 glow = emissionAt(scene_, hit.point) * baseColorAt(scene_, hit.point).w;
    sum.push_back({layers_.ofSurface[hit.point.surface], glow * weight});
}

void Capture::addSheerGlow(Ray ray, float reach, Vec3 weight, LayeredLight& sum) const {
    if (!drawn_) return;
    ray.reach = reach;
    const Hit hit = firstHit(scene_, *drawn_, ray, [&](const Hit& met) {
        const Surface& surface = scene_.surfaces[met.point.surface];
        return isSheerGlow(scene_, surface) && (!met.backFace || scene_.isTwoSided(surface));
    });
    if (hit) addGlow(hit, weight, sum);
}

void Capture::addSeen(Ray ray, Vec3 weight, int depth, LayeredLight& sum) const {
    constexpr int kMostSheets = 16;
    for (int sheet = 0; sheet < kMostSheets; ++sheet) {
        const Hit hit = obstacles_.frontTwin(ray, obstacles_.intersect(ray));
        addSheerGlow(ray, hit.distance, weight, sum);
        if (!hit) {
            if (lights_.sky() == kNoLight) return;
            const LightSource& sky = *lights_.wide()[lights_.sky()];
            sum.push_back({sky.traits.layer, sky.look({ray.origin}, ray, hit).radiance * weight});
            return;
        }
        const uint32_t surface = hit.point.surface;
        if (!hit.backFace || obstacles_.isDoubleSided(surface)) {
            if (givesLight(scene_, scene_.surfaces[surface])) addGlow(hit, weight, sum);
            addReflected(ray, hit, weight, depth, sum);
        }
        if (obstacles_.solid.holds(surface)) return;
        weight *= diffuseResponseAt(scene_, hit.point).passed;
        ray.origin = footholdAt(scene_, hit.point, hit.backFace ? Side::Front : Side::Back).position;
    }
}

std::map<uint32_t, Image> Capture::mapsFrom(Vec3 centre, int side) const {
    std::map<uint32_t, Image> maps;
    std::mutex mutex;
    parallelFor(size_t(side), [&](size_t y) {
        std::vector<std::vector<Vec3>> rows(layers_.count());
        LayeredLight seen;
        for (size_t x = 0; x < size_t(side); ++x) {
            seen.clear();
            for (const Vec2 inside : kPlacesInTexel) {
                const Vec3 direction = decodeOctahedral((Vec2{float(x), float(y)} + inside) / float(side));
                addSeen({centre, direction}, Vec3::all(1.0f / kPlacesInTexel.size()), 0, seen);
            }
            for (const LayerLight& light : seen) {
                if (light.value == Vec3{}) continue;
                rows[light.layer].resize(size_t(side));
                rows[light.layer][x] += light.value;
            }
        }
        const std::scoped_lock lock(mutex);
        for (uint32_t layer = 0; layer < rows.size(); ++layer) {
            if (rows[layer].empty()) continue;
            Image& map = maps.try_emplace(layer, side, side).first->second;
            std::ranges::copy(rows[layer], &map.at(0, int(y)));
        }
    });
    return maps;
}

AmbientCube Capture::directLight(Vec3 centre, uint32_t layer) const {
    AmbientCube cube{};
    for (const Lamp* lamp : lights_.lamps()) {
        if (lamp->traits.layer != layer) continue;
        const LightSample sample = shadowed(*lamp, {centre});
        addToCube(cube, sample.direction, sample.value * (1 - drawnShareOf(*lamp, centre)));
    }
    return cube;
}

}  // namespace bake
