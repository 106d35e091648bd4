#include "bake/probes/key_lights.h"

#include "bake/core/parallel.h"
#include "bake/format/octahedral.h"
#include "bake/format/pixel.h"

namespace bake {
namespace {

/// A lamp's texel is then about a degree and a half wide.
constexpr int kLampMapSize = 128;
/// A directional light's map has this many texels from one probe to the next, but at most 8 MB.
constexpr float kTexelsInSpacing = 24, kLargestMapSize = 1024;
/// For one texel of a map: to find the edges in it, and to find the penumbra of a lamp that has a radius.
constexpr uint32_t kSharpRays = 4, kSoftRays = 32;

/// Where a ray first loses light, where it stops, and what is left of it in between.
struct Passage {
    float near = 0, far = 0;
    Vec3 share{1, 1, 1};
};

/// `ray` starts at depth `start`.
Passage passageOf(const Obstacles& obstacles, Ray ray, float start, float depth) {
    ray.reach = std::max(depth - start, 0.0f);
    ray.reach = std::min(ray.reach, obstacles.solid.intersect(ray).distance);
    const float clear = std::min(ray.reach, obstacles.translucent.intersect(ray).distance);
    return {start + clear, start + ray.reach, obstacles.throughGlass(ray)};
}

/// The share keeps the mean of the rays' light between the first loss and the last stop.
ShadowTexel merged(std::span<const Passage> passages, float depth) {
    float near = depth, far = 0;
    for (const Passage& passage : passages) {
        near = std::min(near, std::max(passage.near, 0.0f));
        far = std::max(far, passage.far);
    }
    Vec3 share;
    for (const Passage& passage : passages) {
        const float clear = std::max(passage.near, near);
        const float end = std::max(passage.far, clear);
        const Vec3 carried = Vec3::all(clear - near) + passage.share * (end - clear);
        if (far > near) share += carried / ((far - near) * float(passages.size()));
    }
    const auto encode = [depth](float distance) { return uint16_t(std::lrint(65535 * saturate(distance / depth))); };
    return {encode(near), encode(far), {encodeUnorm8(share.x), encodeUnorm8(share.y), encodeUnorm8(share.z)}};
}

/// Everything but the shadows.
KeyLight framed(const Lamp& lamp, const ProbeGrid& grid) {
    const PunctualLight& light = lamp.punctual;
    const Vec3 last = grid.positionOf(grid.probeCount() - 1);
    const Vec3 centre = (grid.origin + last) / 2;
    const Vec3 half = last - centre + Vec3::all(grid.spacing);
    KeyLight key{lamp.traits.layer, light.intensity, light.position, light.direction};
    if (light.type != LightType::Directional) {
        key.coneScale = light.coneScale;
        key.coneOffset = light.coneOffset;
        key.inverseRange = 1 / light.range;
        key.depth = std::min(length(abs(light.position - centre) + half), light.range);
        key.size = kLampMapSize;
        return key;
    }
    const Vec3 right = normalize(cross(light.direction, {0, 1, 0}), {1, 0, 0});
    const Vec3 up = cross(right, light.direction);
    key.right = right * dot(abs(right), half);
    key.up = up * dot(abs(up), half);
    key.depth = 2 * dot(abs(light.direction), half);
    key.position = centre - light.direction * (key.depth / 2);
    const float side = 2 * std::sqrt(length(key.right) * length(key.up));
    key.size = int(std::min(side / grid.spacing * kTexelsInSpacing, kLargestMapSize));
    return key;
}

/// What lies between the map and the sun is found by a ray towards the sun. One that started out there would have lost
/// its digits by the time that it reached the map.
Passage passageFromSun(const Obstacles& obstacles, const KeyLight& key, Vec2 uv) {
    const Vec3 onMap = key.position + key.right * (2 * uv.x - 1) + key.up * (2 * uv.y - 1);
    const Vec3 arriving = obstacles.transmittance({onMap, -key.direction});
    if (arriving == Vec3{}) return {0, 0, {}};
    Passage passage = passageOf(obstacles, {onMap, key.direction}, 0, key.depth);
    if (arriving != Vec3::all(1)) passage.near = 0;
    passage.share *= arriving;
    return passage;
}

/// Parallel rays from all over a lamp give the penumbra that a shade casts on what is far from it.
Passage passageFromLamp(const Obstacles& obstacles, const Lamp& lamp, const KeyLight& key, Vec2 uv, Vec2 u) {
    const Vec3 direction = decodeOctahedral(uv);
    const Vec3 aside = Frame::around(direction).toWorld(directionAt(0, u.y)) * (lamp.punctual.radius * std::sqrt(u.x));
    const Ray ray = lamp.shape.rayOut(direction, aside);
    return passageOf(obstacles, ray, dot(ray.origin - key.position, direction), key.depth);
}

}  // namespace

std::vector<const Lamp*> chooseKeyLights(const Lights& lights) {
    std::vector<const Lamp*> chosen = lights.lamps();
    std::erase_if(chosen, [](const Lamp* lamp) { return lamp->traits.bounceOnly; });
    std::ranges::stable_sort(chosen, std::greater(), [](const Lamp* lamp) {
        return std::pair(lamp->traits.distant, luminance(lamp->punctual.intensity));
    });
    chosen.resize(std::min(chosen.size(), kMostKeyLights));
    return chosen;
}

KeyLight bakeKeyLight(const Obstacles& obstacles, const Lamp& lamp, const ProbeGrid& grid) {
    KeyLight key = framed(lamp, grid);
    const auto size = size_t(key.size);
    key.shadows.resize(size * size);
    const uint32_t rays = !key.directional() && lamp.punctual.radius > 0 ? kSoftRays : kSharpRays;
    parallelFor(size, [&](size_t row) {
        std::vector<Passage> passages(rays);
        for (size_t column = 0; column < size; ++column) {
            const Vec2 shift = Random(row * size + column).uniform2();
            for (uint32_t i = 0; i < rays; ++i) {
                const Vec2 u = latticePoint(i, rays, shift);
                const Vec2 uv = (Vec2{float(column), float(row)} + Vec2{u.y, u.x}) / float(size);
                passages[i] = key.directional() ? passageFromSun(obstacles, key, uv)
                                                : passageFromLamp(obstacles, lamp, key, uv, u);
            }
            key.shadows[row * size + column] = merged(passages, key.depth);
        }
    });
    return key;
}

}  // namespace bake
