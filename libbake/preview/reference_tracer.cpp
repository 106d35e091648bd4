#include "bake/preview/reference_tracer.h"

#include "bake/core/ggx.h"
#include "bake/core/parallel.h"
#include "bake/ibl/fgd.h"

namespace bake {
namespace {

float balance(float own, float other) { return std::isinf(own) ? 1 : own / (own + other); }

Vec3 mappedNormal(const Scene& scene, const SurfacePoint& point, Vec3 normal) {
    const Surface& surface = scene.surfaces[point.surface];
    const Material& material = scene.materials[surface.material];
    if (material.normalTexture.image < 0 || scene.images[material.normalTexture.image].pixels.empty() ||
        surface.tangents.empty())
        return normal;
    const Vec3 bump = (textureAt(scene, material.normalTexture, Encoding::Linear, point).xyz() * 2 - Vec3{1, 1, 1}) *
                      Vec3{material.normalScale, material.normalScale, 1};
    return normalize(
        tangentFrame(normal, interpolate(surface.tangents, surface.triangles[point.triangle], point.barycentrics))
            .toWorld(bump),
        normal);
}

}  // namespace

/// A point that light is gathered at, with its BRDF for one view: Lambert, under GGX, under Charlie.
struct ReferenceTracer::Bounce {
    Vec3 origin;
    Frame frame;
    Vec3 diffuse{1, 1, 1};
    Vec3 view{0, 0, 1}, f0, specularGain, sheen;
    float alpha = 1, sheenPower = 1, specularChance = 0;

    /// The BRDF times the cosine, and in w the density of draw().
    Vec4 response(Vec3 direction) const {
        const Vec3 light = frame.toLocal(direction);
        if (light.z <= 0) return {};
        Vec3 value = diffuse * (light.z / kPi);
        float density = (1 - specularChance) * light.z / kPi;
        if (specularChance > 0) {
            const Vec3 half = normalize(view + light);
            const float lobe = ggxDistribution(half, alpha) / (2 * view.z), atView = smithRoot(view.z, alpha);
            const Vec3 fresnel = mix(f0, {1, 1, 1}, std::pow(1 - saturate(dot(view, half)), 5.0f));
            value += fresnel * specularGain * (lobe / (atView + smithRoot(light.z, alpha)));
            density += specularChance * lobe / (1 + atView);
            if (sheen != Vec3{}) {
                value += sheen * ((2 + sheenPower) * std::pow(saturate(1 - square(half.z)), sheenPower / 2) * light.z /
                                  (8 * kPi * (light.z + view.z - light.z * view.z)));
            }
        }
        return {value.x, value.y, value.z, density};
    }

    Vec3 draw(Vec2 u) const {
        return frame.toWorld(u.x < specularChance
                                 ? sampleGgx(view, alpha, {u.x / specularChance, u.y}).light
                                 : cosineDirection({(u.x - specularChance) / (1 - specularChance), u.y}));
    }
};

ReferenceTracer::ReferenceTracer(const StageSet& set, const Shot& shot)
    : scene_(set.scene), shot_(shot), tracer_(set.scene), lights_(set, shot) {
    if (shot.view != "diffuse" && shot.view != "lightmap") fgd_ = bakeFgdTable(64);
}

ReferenceTracer::Bounce ReferenceTracer::bounceAt(const Hit& hit, Vec3 view) const {
    const Surface& surface = scene_.surfaces[hit.point.surface];
    const Material& material = scene_.materials[surface.material];
    const float side = hit.backFace ? -1 : 1;
    const Vec3 face = normalize(areaNormal(surface, hit.point.triangle)) * side, smooth = normalAt(scene_, hit.point);
    const Vec3 normal = (fgd_.pixels.empty() ? smooth : mappedNormal(scene_, hit.point, smooth)) * side;
    // Each visit takes the surface with the chance that follow() gave it.
    const DiffuseResponse response = diffuseResponseAt(scene_, hit.point);
    const float stopped = material.translucent() ? 1 - 0.9f * maxComponent(response.passed) : 1;
    Bounce bounce{footholdAt(scene_, hit.point, sideOf(hit)).position,
                  Frame::around(dot(normal, face) > 0 ? normal : face), response.reflected / stopped};
    if (fgd_.pixels.empty()) return bounce;

    const Vec4 color = baseColorAt(scene_, hit.point),
               packed = textureAt(scene_, material.metallicRoughnessTexture, Encoding::Linear, hit.point);
    const float metallic = material.metallic * packed.z, roughness = material.roughness * packed.y,
                sheenRoughness = std::max(material.sheenRoughness, 0.07f);
    bounce.view = bounce.frame.toLocal(view);
    bounce.view = normalize({bounce.view.x, bounce.view.y, std::max(bounce.view.z, 1e-3f)});
    bounce.f0 = mix(Vec3::all(0.04f), color.xyz(), metallic), bounce.alpha = std::max(square(roughness), 0.002f);
    bounce.sheen = material.sheenColor, bounce.sheenPower = 1 / square(sheenRoughness);
    const Vec3 fgd = bilinear(fgd_, {bounce.view.z, roughness}),
               gain = Vec3{1, 1, 1} + bounce.f0 * (1 / (fgd.x + fgd.y) - 1);
    const Vec3 albedo = (bounce.f0 * fgd.x + Vec3::all(fgd.y)) * gain;
    const float underSheen =
        1 - maxComponent(bounce.sheen) * std::min(bilinear(fgd_, {bounce.view.z, sheenRoughness}).z, 1.0f);
    bounce.diffuse *= (Vec3{1, 1, 1} - albedo) * ((1 - metallic) * underSheen);
    bounce.specularGain = gain * (underSheen * color.w / stopped);
    bounce.specularChance =
        std::clamp(luminance(albedo) / (luminance(albedo + bounce.diffuse + bounce.sheen) + 1e-9f), 0.1f, 0.95f);
    return bounce;
}

Hit ReferenceTracer::follow(Ray ray, bool throughBacks, Vec3& weight, Random& random) const {
    for (float travelled = 0;;) {
        Hit hit = tracer_.intersect(ray);
        if (!hit) return hit;
        const Surface& surface = scene_.surfaces[hit.point.surface];
        const Material& material = scene_.materials[surface.material];
        if (!(throughBacks && hit.backFace && !material.doubleSided)) {
            const Vec3 passed = material.translucent() ? diffuseResponseAt(scene_, hit.point).passed : Vec3{};
            const float chance = 0.9f * maxComponent(passed);
            if (chance == 0 || random.uniform() >= chance) return hit.distance += travelled, hit;
            weight *= passed / chance;
        }
        ray.origin = footholdAt(scene_, hit.point, hit.backFace ? Side::Front : Side::Back).position;
        travelled += hit.distance;
    }
}

Vec3 ReferenceTracer::lightFrom(Bounce bounce, Vec2 u, Random& random) const {
    Vec3 sum, weight{1, 1, 1};
    for (int depth = 0;; ++depth, u = random.uniform2()) {
        for (const LightSample& light : lights_.sample(bounce.origin, bounce.frame.z, random)) {
            const Vec4 response = light.value != Vec3{} ? bounce.response(light.direction) : Vec4{};
            if (response.w == 0) continue;
            const Vec3 passed = tracer_.transmittance(
                {bounce.origin, light.direction, light.distance - 16 * roundingAt(bounce.origin)});
            sum += weight * response.xyz() * light.value * passed * balance(light.density, response.w);
        }
        const Vec3 direction = bounce.draw(u);
        const Vec4 response = bounce.response(direction);
        if (!(response.w > 0)) return sum;
        weight *= response.xyz() / response.w;
        const Hit hit = follow({bounce.origin, direction}, false, weight, random);
        if (hit && hit.backFace && !scene_.materials[scene_.surfaces[hit.point.surface].material].doubleSided)
            return sum;
        const LightSample found =
            hit ? lights_.emissionAlong(hit, direction, hit.distance) : lights_.skyAlong(direction);
        sum += weight * found.value * balance(response.w, found.density);
        const float survival = depth < 1 ? 1 : std::min(maxComponent(weight), 0.95f);
        if (!hit || random.uniform() >= survival) return sum;
        weight = weight / survival, bounce = bounceAt(hit, -direction);
    }
}

Vec3 ReferenceTracer::seenAlong(Ray ray, Vec2 u, Random& random) const {
    Vec3 weight{1, 1, 1};
    const Hit hit = follow(ray, true, weight, random);
    if (!hit) return weight * lights_.skyAlong(ray.direction).value;
    Bounce bounce = bounceAt(hit, -ray.direction);
    if (shot_.view == "lightmap") return bounce.diffuse = {1, 1, 1}, weight * lightFrom(bounce, u, random);
    return weight * (lights_.emissionAlong(hit, ray.direction, hit.distance).value + lightFrom(bounce, u, random));
}

Image ReferenceTracer::render(int samples, Journal& journal) const {
    const Frustum& camera = shot_.camera;
    Image image(shot_.width, shot_.height);
    Stage stage(journal, "path trace", image.pixels.size());
    parallelBlocks(image.pixels.size(), 64, [&](size_t begin, size_t end) {
        for (size_t pixel = begin; pixel < end; ++pixel) {
            Random random(pixel);
            const Vec2 shift = random.uniform2();
            const size_t row = pixel / size_t(image.width);
            for (int i = 0; i < samples; ++i) {
                const float x = 2 * (float(pixel % size_t(image.width)) + random.uniform()) / float(image.width) - 1;
                const float y = 1 - 2 * (float(row) + random.uniform()) / float(image.height);
                const Vec3 direction = normalize(camera.forward + camera.right * (x * camera.halfSize.x) +
                                                 camera.up * (y * camera.halfSize.y));
                image.pixels[pixel] +=
                    seenAlong({camera.eye, direction}, latticePoint(uint32_t(i), uint32_t(samples), shift), random) /
                    float(samples);
            }
        }
        stage.advance(end - begin);
    });
    return image;
}

Vec3 ReferenceTracer::irradiance(Vec3 position, Vec3 normal, int samples) const {
    Random random(std::bit_cast<uint32_t>(dot(position + normal, {1, 3, 7})));
    const Vec2 shift = random.uniform2();
    Vec3 sum;
    for (int i = 0; i < samples; ++i)
        sum +=
            lightFrom({position, Frame::around(normal)}, latticePoint(uint32_t(i), uint32_t(samples), shift), random);
    return sum / float(samples);
}

}  // namespace bake
