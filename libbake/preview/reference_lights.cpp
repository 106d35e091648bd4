#include "bake/preview/reference_lights.h"

#include "bake/image/environment.h"
#include "bake/image/equirect.h"
#include "bake/image/texture_file.h"

namespace bake {
namespace {

size_t pickFrom(const std::vector<double>& sums, Random& random) {
    return size_t(std::ranges::lower_bound(sums, (random.bits() + 0.5) / 0x1p32 * sums.back()) - sums.begin());
}

}  // namespace

ReferenceLights::ReferenceLights(const StageSet& set, const Shot& shot) : scene_(set.scene) {
    for (Light light : set.allLights()) {
        light.intensity *= shot.colorOf(set.switchOf(light));
        punctual_.emplace_back(light);
    }
    double total = 0;
    for (uint32_t index = 0; index < scene_.surfaces.size(); ++index) {
        const Surface& surface = scene_.surfaces[index];
        emissionColors_.push_back(scene_.marksOf(surface).ignored ? Vec3{} : shot.colorOf(set.switchOf(surface)));
        const float radiance = luminance(scene_.materials[surface.material].emission * emissionColors_.back());
        for (uint32_t triangle = 0; triangle < surface.triangles.size() && radiance > 0; ++triangle) {
            emitters_.push_back({index, triangle});
            emitterSums_.push_back(total += radiance * length(areaNormal(surface, triangle)) / 2);
        }
    }
    if (!set.baked.environment) return;
    CubeMap cube = cutFaces(pictureOfLevel(*set.baked.environment, 0), CubeLayout::VerticalStrip);
    const Vec3 color = shot.colorOf(set.skySwitch());
    for (Vec3& texel : cube.texels) texel *= color;
    sky_ = toEquirect({{}, cube});
    const std::vector<float> angles = rowSolidAngles(sky_.width, sky_.height);
    total = 0;
    for (size_t i = 0; i < sky_.pixels.size(); ++i)
        skySums_.push_back(total += luminance(sky_.pixels[i]) * angles[i / size_t(sky_.width)]);
}

LightSample ReferenceLights::skyAlong(Vec3 direction) const {
    if (skySums_.empty() || skySums_.back() == 0) return {};
    const Vec3 radiance = sky_.pixels[equirectPixelAt(direction, sky_.width, sky_.height)];
    return {direction, INFINITY, radiance, float(luminance(radiance) / skySums_.back())};
}

LightSample ReferenceLights::emissionAlong(const Hit& hit, Vec3 direction, float distance) const {
    const Surface& surface = scene_.surfaces[hit.point.surface];
    const Vec3 color = emissionColors_[hit.point.surface];
    const float radiance = luminance(scene_.materials[surface.material].emission * color);
    if (!(radiance > 0)) return {};
    const float facing = std::max(std::abs(dot(normalize(areaNormal(surface, hit.point.triangle)), direction)), 1e-9f);
    return {direction, distance, emissionAt(scene_, hit.point) * color * baseColorAt(scene_, hit.point).w,
            float(radiance / emitterSums_.back()) * square(distance) / facing};
}

LightSample ReferenceLights::samplePunctual(bool far, Vec3 position, Vec3 normal, Random& random) const {
    // A reservoir of one. The root evens the chances, since the brightest light may well be behind a wall.
    LightSample chosen;
    float total = 0, own = 1, radius = 0;
    for (const PunctualLight& light : punctual_) {
        if (far != (light.type == LightType::Directional)) continue;
        const Incidence at = light.at(position);
        const float weight = std::sqrt(luminance(light.intensity) * at.strength *
                                       (light.radius > 0 ? 1 : saturate(dot(at.direction, normal))));
        if (!(weight > 0) || random.uniform() * (total += weight) > weight) continue;

        chosen = {at.direction, at.distance - (far ? 0 : light.radius), light.intensity * at.strength, INFINITY};
        own = weight, radius = std::min(far ? light.radius : light.radius / at.distance, 1.0f);
    }
    chosen.value *= total / own;
    if (radius > 0)
        chosen.direction = Frame::around(chosen.direction)
                               .toWorld(cosineDirection({square(radius) * random.uniform(), random.uniform()}));
    return chosen;
}

LightSample ReferenceLights::sampleEmitter(Vec3 position, Random& random) const {
    if (emitters_.empty() || emitterSums_.back() == 0) return {};
    Hit hit{emitters_[pickFrom(emitterSums_, random)]};
    hit.point.barycentrics = uniformBarycentrics(random.uniform2());
    const Surface& surface = scene_.surfaces[hit.point.surface];
    const Vec3 step = positionAt(scene_, hit.point) - position;
    if (dot(step, areaNormal(surface, hit.point.triangle)) > 0 && !scene_.materials[surface.material].doubleSided)
        return {};
    LightSample sample = emissionAlong(hit, normalize(step), length(step));
    sample.value = sample.density > 0 ? sample.value / sample.density : Vec3{}, sample.distance *= 0.999f;
    return sample;
}

LightSample ReferenceLights::sampleSky(Random& random) const {
    if (skySums_.empty() || skySums_.back() == 0) return {};
    const size_t pixel = pickFrom(skySums_, random), row = pixel / size_t(sky_.width);
    const float top = std::cos(kPi * float(row) / float(sky_.height)),
                bottom = std::cos(kPi * float(row + 1) / float(sky_.height));
    const Vec2 uv{(float(pixel % size_t(sky_.width)) + random.uniform()) / float(sky_.width),
                  std::acos(random.uniform(bottom, top)) / kPi};
    const auto density = float(luminance(sky_.pixels[pixel]) / skySums_.back());
    return {equirectDirection(uv), INFINITY, sky_.pixels[pixel] / density, density};
}

std::array<LightSample, 4> ReferenceLights::sample(Vec3 position, Vec3 normal, Random& random) const {
    return {samplePunctual(true, position, normal, random), samplePunctual(false, position, normal, random),
            sampleEmitter(position, random), sampleSky(random)};
}

}  // namespace bake
