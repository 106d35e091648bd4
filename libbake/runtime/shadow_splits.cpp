#include "bake/runtime/shadow_splits.h"

#include <cassert>
#include <optional>

namespace bake {
namespace {

using Type = ShadowLight::Type;

/// Past this a spot light's one map has too few texels at its centre, and it takes a point light's six.
constexpr float kWidestSpot = 1.3f;
/// In radians. A narrower cone would leave its map no width.
constexpr float kNarrowestSpot = 0.01f;
/// In radii. A lamp that is nearer to a sphere's centre would need a window wider than a face of its own cube.
constexpr float kNearestLamp = 1.2f;
/// In metres. It keeps a projection finite where the casters have no size.
constexpr float kLeastReach = 1e-9f;

/// Against the six planes w + x, w - x, w + y and so on, which are sums of the matrix's rows.
bool isVisible(const ShadowSphere& sphere, const Mat4& clipFromWorld) {
    for (int side = 0; side < 6; ++side) {
        const auto term = [&](size_t column) {
            const Vec4 c = clipFromWorld.columns[column];
            return c.w + c.xyz()[side / 2] * (side % 2 == 0 ? 1.0f : -1.0f);
        };
        const Vec3 normal{term(0), term(1), term(2)};
        if (dot(normal, sphere.centre) + term(3) < -sphere.radius * length(normal)) return false;
    }
    return true;
}

/// Widens the window by the border that the lookup leaves to its filter, and fits the depths to the casters.
Frustum fitted(Frustum frustum, const ShadowLight& light, const Box& casters, int mapSize) {
    constexpr int kBorderTexels = 4;
    // A share of the casters' diagonal. The slope bias pushes vertices past their bounds.
    constexpr float kDepthMargin = 0.05f;
    // A perspective map spends its 16 bits near its near plane, so far over near is kept within these.
    constexpr float kMostDepthRatio = 256, kLeastDepthRatio = 1.5f;
    // For casters that all lie behind the lamp.
    constexpr float kLeastFarOverReach = 0.01f;
    frustum.halfSize = frustum.halfSize * (float(mapSize) / float(mapSize - 2 * kBorderTexels));
    const float middle = dot(casters.centre() - frustum.eye, frustum.forward);
    const float reach =
        dot(casters.size(), abs(frustum.forward)) / 2 + kDepthMargin * length(casters.size()) + kLeastReach;
    frustum.nearDepth = middle - reach;
    frustum.farDepth = middle + reach;
    if (!frustum.perspective) return frustum;
    frustum.farDepth = std::max(std::min(frustum.farDepth, light.range), kLeastFarOverReach * reach);
    frustum.nearDepth =
        std::clamp(frustum.nearDepth, frustum.farDepth / kMostDepthRatio, frustum.farDepth / kLeastDepthRatio);
    return frustum;
}

Frustum orthographic(const ShadowLight& light, const ShadowSphere& sphere, const Box& casters, int mapSize) {
    Frustum frustum = Frustum::looking({}, light.direction);
    frustum.perspective = false;
    frustum.halfSize = {sphere.radius, sphere.radius};
    frustum = fitted(frustum, light, casters, mapSize);
    // On whole texels, so that shadows do not crawl when the sphere moves.
    const float texel = 2 * frustum.halfSize.x / float(mapSize);
    const Vec3 local = frustum.toLocal(sphere.centre);
    frustum.centre = Vec2{std::round(local.x / texel), std::round(local.y / texel)} * texel;
    return frustum;
}

/// The centre and half size, on the plane one metre ahead, of a circle at (`across`, `depth`).
/// A line of slope s touches it where (across - s depth)² = radius² (1 + s²). These are the mean of the two roots, and
/// half of their difference.
Vec2 windowOf(float across, float depth, float radius) {
    const float clear = square(depth) - square(radius);
    return Vec2{across * depth, radius * std::sqrt(square(across) + clear)} / clear;
}

/// None if the light does not reach the sphere, or is too close to it to gain from a split.
std::optional<Frustum> aimedAt(const ShadowSphere& sphere, const ShadowLight& light, bool allRound) {
    const Vec3 toSphere = sphere.centre - light.position;
    const float distance = length(toSphere);
    if (distance - sphere.radius > light.range || distance < kNearestLamp * sphere.radius) return {};
    const float offAxis = std::acos(std::clamp(dot(toSphere, light.direction) / distance, -1.0f, 1.0f));
    if (light.type == Type::Spot && offAxis - std::asin(sphere.radius / distance) > light.outerConeAngle) return {};
    // A spot light keeps its own projection, and only moves and scales the window.
    Frustum frustum = Frustum::looking(light.position, allRound ? toSphere / distance : light.direction);
    const Vec3 local = frustum.toLocal(sphere.centre);
    if (local.z < kNearestLamp * sphere.radius) return {};
    const Vec2 x = windowOf(local.x, local.z, sphere.radius), y = windowOf(local.y, local.z, sphere.radius);
    frustum.centre = {x.x, y.x};
    frustum.halfSize = {x.y, y.y};
    return frustum;
}

ShadowSplit splitOf(const Frustum& frustum, int mapSize) {
    const Vec2 texel = frustum.halfSize * (2 / float(mapSize));
    return {frustum.clipFromWorld(), {frustum.eye.x, frustum.eye.y, frustum.eye.z, frustum.perspective ? 1.0f : 0.0f},
            frustum.forward,         frustum.right * texel.x,
            frustum.up * texel.y,    std::max(texel.x, texel.y)};
}

}  // namespace

bool isShadowSphereName(std::string_view name) {
    std::string_view rest = "shadowsphere";
    for (const char letter : name) {
        if (rest.empty() || letter == '_' || letter == ' ' || letter == '-') continue;
        constexpr char kLowerCaseBit = 0x20;
        if ((letter | kLowerCaseBit) != rest[0]) return false;
        rest.remove_prefix(1);
    }
    return rest.empty();
}

ShadowSplits selectShadowSplits(const ShadowLight& light, std::span<const ShadowSphere> spheres,
                                const Mat4& cameraClipFromWorld, const Box& casters, int mapSize) {
    const bool far = light.type == Type::Directional,
               allRound = !far && (light.type == Type::Point || light.outerConeAngle > kWidestSpot);
    const size_t covering = allRound ? 6 : 1, room = kMaxShadowSplits - covering;
    const auto wholeSplit = [&](size_t face) {
        if (far)
            return splitOf(
                orthographic(light, {casters.centre(), length(casters.size()) / 2 + kLeastReach}, casters, mapSize),
                mapSize);
        Vec3 axis;
        axis[int(face / 2)] = face % 2 == 0 ? 1 : -1;
        Frustum frustum = Frustum::looking(light.position, allRound ? axis : light.direction);
        frustum.halfSize = frustum.halfSize * (allRound ? 1 : std::tan(std::max(light.outerConeAngle, kNarrowestSpot)));
        return splitOf(fitted(frustum, light, casters, mapSize), mapSize);
    };

    ShadowSplits chosen;
    const float coarsest = wholeSplit(0).texelSize;
    for (const ShadowSphere& sphere : spheres) {
        if (!(sphere.radius > 0) || !isVisible(sphere, cameraClipFromWorld)) continue;
        const std::optional<Frustum> frustum =
            far ? orthographic(light, sphere, casters, mapSize) : aimedAt(sphere, light, allRound);
        if (!frustum) continue;
        const ShadowSplit split = splitOf(far ? *frustum : fitted(*frustum, light, casters, mapSize), mapSize);
        if (split.texelSize >= coarsest) continue;
        // An insertion sort that drops what falls off the end. The slot past the room is overwritten below.
        size_t place = chosen.count;
        for (; place > 0 && chosen.splits[place - 1].texelSize > split.texelSize; --place)
            chosen.splits[place] = chosen.splits[place - 1];
        chosen.splits[place] = split;
        chosen.count = std::min(chosen.count + 1, room);
    }
    assert(chosen.count + covering <= kMaxShadowSplits);
    for (size_t face = 0; face < covering; ++face) chosen.splits[chosen.count + face] = wholeSplit(face);
    chosen.count += covering;
    return chosen;
}

}  // namespace bake
