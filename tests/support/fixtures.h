// Small inputs whose right answers are known on paper, and ways to compare with them.
#pragma once

#include <catch2/catch.hpp>

#include "bake/image/image.h"
#include "bake/scene/shapes.h"

namespace bake::test {

using Catch::Contains;

/// The largest difference in any channel, over the largest channel of `wanted`.
inline float relativeError(Vec3 got, Vec3 wanted) {
    return maxComponent(abs(got - wanted)) / maxComponent(abs(wanted));
}

/// The sum of absolute differences over the sum of `wanted`. Infinite if they differ in length.
double relativeError(std::span<const Vec3> got, std::span<const Vec3> wanted);

/// A Lambertian material.
Material matte(Vec3 albedo, Vec3 emission = {});
inline Material grey() { return matte(Vec3::all(0.5f)); }

/// A square that faces up, centred on the Y axis.
Surface floorAt(float height, float side);
/// A square that faces down.
Surface ceilingAt(float height, float side);

/// An equirect, twice as wide as it is high, of a function of direction.
Image skyOf(int width, const std::function<Vec3(Vec3)>& radiance);
/// Smooth, and different in every direction.
inline Vec3 labelled(Vec3 d) { return d * 0.4f + Vec3::all(0.5f); }
void addSunPixel(Image& sky, Vec3 toSun, float lux);
/// A blue sky over dark ground, with a sun of one pixel.
Image sunnySky(int width, Vec3 toSun, float lux);

/// A white one, two metres wide.
Scene metalFloor(float roughness);
/// A room with a lamp, a glowing sign and a box.
Scene smallRoom();

/// ASCII text as it is, with a byte-order mark, with CRLF, and as UTF-16 of both byte orders.
std::vector<std::string> savedVariants(const std::string& text);

/// Fails the test unless `action` throws an Error, and returns its message.
std::string errorOf(const std::function<void()>& action);

}  // namespace bake::test
