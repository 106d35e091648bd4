#include "bake/lightmap/key_lights.h"

#include "bake/core/parallel.h"
#include "bake/format/octahedral.h"
#include "bake/format/pixel.h"

namespace bake {
namespace {

constexpr size_t kMostKeyLights = 8;
constexpr int kLampMapSize = 128, kLargestMapSize = 1024;
constexpr float kTexelsInSpacing = 24;

/// Where a ray first loses light, where it stops, and what is left of it in between.
struct Passage {
    float near, far;
    Vec3 share{1, 1, 1};
};

/// `ray` starts `lead` before depth 0.
Passage passageOf(const Lighting& lighting, Ray ray, float lead) {
    ray.reach = std::min(ray.reach, lighting.solid.intersect(ray).distance);
    return {std::min(ray.reach, lighting.translucent.intersect(ray).distance) - lead, ray.reach - lead,
            lighting.throughGlass(ray)};
}

/// The share keeps the mean of the rays' light between the first loss and the last stop.
ShadowTexel merged(std::span<const Passage> passages, float depth) {
    float near = depth, far = 0;
    for (const Passage& passage : passages)
        near = std::min(near, std::max(passage.near, 0.0f)), far = std::max(far, passage.far);
    Vec3 share;
    for (const Passage& passage : passages) {
        const float clear = std::max(passage.near, near), end = std::max(passage.far, clear);
        if (far > near)
            share +=
                (Vec3::all(clear - near) + passage.share * (end - clear)) / ((far - near) * float(passages.size()));
    }
    const auto encode = [depth](float distance) { return uint16_t(std::lrint(65535 * saturate(distance / depth))); };
    return {encode(near), encode(far), {encodeUnorm8(share.x), encodeUnorm8(share.y), encodeUnorm8(share.z)}};
}

/// Everything but the shadows.
KeyLight framed(const LayerLight& entry, const ProbeGrid& grid) {
    const PunctualLight& light = entry.light;
    const Vec3 last = grid.positionOf(grid.probeCount() - 1), centre = (grid.origin + last) / 2;
    const Vec3 half = last - centre + Vec3::all(grid.spacing);
    KeyLight key{entry.layer, light.intensity, light.position, light.direction};
    if (light.type != LightType::Directional) {
        key.coneScale = light.coneScale, key.coneOffset = light.coneOffset, key.inverseRange = 1 / light.range;
        key.depth = std::min(length(abs(light.position - centre) + half), light.range), key.size = kLampMapSize;
        return key;
    }
    const Vec3 right = normalize(cross(light.direction, {0, 1, 0}), {1, 0, 0}), up = cross(right, light.direction);
    key.right = right * dot(abs(right), half), key.up = up * dot(abs(up), half),
    key.depth = 2 * dot(abs(light.direction), half);
    key.position = centre - light.direction * (key.depth / 2);
    key.size = int(std::min<float>(2 * std::sqrt(length(key.right) * length(key.up)) / grid.spacing * kTexelsInSpacing,
                                   kLargestMapSize));
    return key;
}

}  // namespace

std::vector<size_t> chooseKeyLights(const Lighting& lighting) {
    std::vector<size_t> chosen;
    for (size_t index = 0; index < lighting.lights.size(); ++index) {
        if (!lighting.lights[index].realtime) chosen.push_back(index);
    }
    std::ranges::stable_sort(chosen, std::greater(), [&](size_t index) {
        const PunctualLight& light = lighting.lights[index].light;
        return std::pair(light.type == LightType::Directional, luminance(light.intensity));
    });
    chosen.resize(std::min(chosen.size(), kMostKeyLights));
    return chosen;
}

KeyLight bakeKeyLight(const Lighting& lighting, const LayerLight& entry, const ProbeGrid& grid) {
    KeyLight key = framed(entry, grid);
    const auto size = size_t(key.size);
    key.shadows.resize(size * size);
    // A sun's rays start outside the scene. A lamp's start clear of the ceiling that it may be set on.
    const float lead = key.directional() ? length(boundsOf(lighting.scene).size())
                                         : -std::max(entry.light.radius, 16 * roundingAt(entry.light.position));
    const uint32_t rays = !key.directional() && entry.light.radius > 0 ? 32 : 4;
    parallelFor(size, [&](size_t row) {
        std::vector<Passage> passages(rays);
        for (size_t column = 0; column < size; ++column) {
            Random random(row * size + column);
            const Vec2 shift = random.uniform2();
            for (uint32_t i = 0; i < rays; ++i) {
                const Vec2 u = latticePoint(i, rays, shift),
                           uv = (Vec2{float(column), float(row)} + Vec2{u.y, u.x}) / float(size);
                const Vec3 direction = key.directional() ? key.direction : decodeOctahedral(uv);
                // Parallel rays from all over a lamp give the penumbra that a shade casts on what is far from it.
                const Vec3 aside = key.directional() ? key.right * (2 * uv.x - 1) + key.up * (2 * uv.y - 1)
                                                     : Frame::around(direction).toWorld(directionAt(0, u.y)) *
                                                           (entry.light.radius * std::sqrt(u.x));
                passages[i] =
                    passageOf(lighting, {key.position + aside - direction * lead, direction, key.depth + lead}, lead);
            }
            key.shadows[row * size + column] = merged(passages, key.depth);
        }
    });
    return key;
}

}  // namespace bake
