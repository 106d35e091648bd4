#include <bit>

#include "bake/format/pixel.h"
#include "bake/image/equirect.h"
#include "bake/image/srgb.h"
#include "sample.h"

namespace bake::sample {
namespace {

float smoothstep(float from, float to, float x) {
    const float t = saturate((x - from) / (to - from));
    return t * t * (3 - 2 * t);
}

/// Value noise from 0 to 1.
float noise(float x, float y) {
    const auto at = [&](int dx, int dy) {
        return Random(uint64_t(int64_t(std::floor(x)) + dx), uint64_t(int64_t(std::floor(y)) + dy)).uniform();
    };
    const float s = smoothstep(0, 1, x - std::floor(x)), t = smoothstep(0, 1, y - std::floor(y));
    return std::lerp(std::lerp(at(0, 0), at(1, 0), s), std::lerp(at(0, 1), at(1, 1), s), t);
}

Vec3 skyAlong(Vec3 d, Vec3 toSun) {
    const float glow = std::pow(saturate(dot(d, toSun)), 12.0f);
    Vec3 color = mix({520, 470, 430}, {110, 210, 480}, std::sqrt(saturate(d.y * 1.6f))) + Vec3{700, 480, 240} * glow;
    const Vec2 above = Vec2{d.x, d.z} / (std::abs(d.y) + 0.15f);
    const float cloud = 0.6f * noise(1.3f * above.x, 1.3f * above.y) + 0.4f * noise(3.7f * above.x, 3.7f * above.y);
    color = mix(color, {640, 580, 540}, 0.8f * smoothstep(0.55f, 0.8f, cloud));
    for (int ridge = 0; ridge < 3; ++ridge) {
        const auto near = float(ridge);
        const float top = 0.02f - 0.05f * near + 0.09f * noise(5 * d.x + 9 * near, 5 * d.z);
        color = mix(color, mix({210, 240, 270}, {75, 105, 55}, near / 2), smoothstep(0.008f, -0.008f, d.y - top));
    }
    return color;
}

/// Eight significant bits look the same, and make a much smaller file.
float coarse(float value) { return std::bit_cast<float>(std::bit_cast<uint32_t>(value) & 0xffff0000); }

template <class Color>
Rgba8Image painted(int size, const Color& colorAt) {
    Rgba8Image image(size, size);
    for (int y = 0; y < size; ++y) {
        for (int x = 0; x < size; ++x)
            image.at(x, y) = srgbPixel(colorAt((float(x) + 0.5f) / float(size), (float(y) + 0.5f) / float(size)));
    }
    return image;
}

}  // namespace

Image sky() {
    const Vec3 toSun = normalize({-1, 0.42f, 0.36f}), sunLux{3400, 2600, 1700};
    Image image(512, 256);
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            const Vec3 color = skyAlong(equirectDirection({(float(x) + 0.5f) / 512, (float(y) + 0.5f) / 256}), toSun);
            image.at(x, y) = {coarse(color.x), coarse(color.y), coarse(color.z)};
        }
    }
    const size_t sun = equirectPixelAt(toSun, image.width, image.height);
    image.pixels[sun] += sunLux / rowSolidAngles(image.width, image.height)[sun / size_t(image.width)];
    return image;
}

Rgba8Image planks() {
    return painted(256, [](float u, float v) {
        const float row = std::floor(v * 8), along = u + Random(uint64_t(row)).uniform();
        const float tone = Random(uint64_t(row), 1).uniform(), grain = noise(6 * fraction(along) + 7 * row, 150 * v);
        const bool gap = fraction(v * 8) < 0.03f || fraction(along) < 0.004f;
        return mix({0.30f, 0.15f, 0.065f}, {0.52f, 0.31f, 0.15f}, 0.55f * tone + 0.45f * std::round(6 * grain) / 6) *
               (gap ? 0.45f : 1);
    });
}

Rgba8Image bricks() {
    constexpr int kSize = 256;
    constexpr float kAcross = 4, kCourses = 8;
    // In metres: the picture's width, and how deep the joints lie.
    constexpr float kWidth = 1, kDepth = 0.007f;
    const auto heightAt = [&](float u, float v) {
        const float course = std::floor(v * kCourses);
        const float along = fraction(u * kAcross + 0.5f * course + 1);
        const float up = v * kCourses - course;
        const float toJoint = std::min(std::min(along, 1 - along) / kAcross, std::min(up, 1 - up) / kCourses);
        const float face = 0.7f + 0.3f * noise(24 * fraction(u + 1), 24 * fraction(v + 1));
        return kDepth * smoothstep(0.003f, 0.018f, toJoint) * face;
    };
    Rgba8Image image(kSize, kSize);
    for (int y = 0; y < kSize; ++y) {
        for (int x = 0; x < kSize; ++x) {
            const float step = 1.0f / kSize;
            const float u = (float(x) + 0.5f) * step;
            const float v = (float(y) + 0.5f) * step;
            // glTF's green points up the picture, against v.
            const Vec3 normal = normalize({heightAt(u - step, v) - heightAt(u + step, v),
                                           heightAt(u, v + step) - heightAt(u, v - step), 2 * step * kWidth});
            const Vec3 stored = normal * 0.5f + Vec3::all(0.5f);
            image.at(x, y) = {encodeUnorm8(stored.x), encodeUnorm8(stored.y), encodeUnorm8(stored.z), 255};
        }
    }
    return image;
}

Rgba8Image rugPattern() {
    return painted(256, [](float u, float v) {
        const float edge = std::min(std::min(u, 1 - u) * 1.4f, std::min(v, 1 - v));
        const float diamond = std::abs(fraction(u * 7) - 0.5f) + std::abs(fraction(v * 5) - 0.5f);
        const Vec3 cream{0.68f, 0.62f, 0.52f}, slate{0.09f, 0.13f, 0.18f};
        if (edge < 0.1f) return edge > 0.04f && edge < 0.07f ? slate : cream;
        return mix(mix(cream, slate, smoothstep(0.06f, 0.03f, std::abs(diamond - 0.5f))), {0.55f, 0.2f, 0.08f},
                   smoothstep(0.14f, 0.1f, diamond));
    });
}

}  // namespace bake::sample
