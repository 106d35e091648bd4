#include "bake/scene/surface_point.h"

#include "bake/image/srgb.h"

namespace bake {
namespace {

/// Keeps the conversion of a texel's coordinate to int defined, for any UV and any image that a file may hold.
constexpr float kMostRepeats = 1e4f;
/// The squared length below which opposed vertex normals have cancelled, and leave no direction.
constexpr float kCancelledNormal = 1e-12f;

int wrapped(int index, int size, Wrap wrap) {
    if (index >= 0 && index < size) return index;
    if (wrap == Wrap::Clamp) return std::clamp(index, 0, size - 1);
    const int period = wrap == Wrap::Mirror ? 2 * size : size;
    index = (index % period + period) % period;
    return index < size ? index : period - 1 - index;
}

/// The two texels that a lookup weighs along one axis.
struct Span {
    int first, second;
    float weight;  ///< Of the second.
};

/// std::floor() is a call into the C library on the processors that the build must allow for.
int floorOf(float x) {
    const int whole = int(x);
    return whole - int(x < float(whole));
}

inline Span spanAt(float uv, int size, Wrap wrap, bool nearest) {
    if (!(std::abs(uv) < kMostRepeats)) return {0, 0, 0};
    const float place = uv * float(size) - 0.5f;
    const int unwrapped = floorOf(place);
    const float weight = place - float(unwrapped);
    // Taking whole repeats off first spares wrapped() its divisions.
    const int first = wrap == Wrap::Repeat ? unwrapped - floorOf(uv) * size : unwrapped;
    return {wrapped(first, size, wrap), wrapped(first + 1, size, wrap), nearest ? float(weight >= 0.5f) : weight};
}

/// A lookup of `decode(texel)`, which is 1 where there is no image.
template <class Value, class Decode>
Value lookUp(const Scene& scene, const TextureUse& use, const SurfacePoint& point, Value one, const Decode& decode) {
    if (use.image < 0 || scene.images[use.image].pixels.empty()) return one;
    const Rgba8Image& image = scene.images[use.image];
    const Surface& surface = scene.surfaces[point.surface];
    Vec2 uv;
    if (size_t(use.uvSet) < surface.uvs.size() && !surface.uvs[use.uvSet].empty()) {
        uv = interpolate(surface.uvs[use.uvSet], surface.triangles[point.triangle], point.barycentrics);
    }
    uv = use.uAxis * uv.x + use.vAxis * uv.y + use.offset;
    const Span across = spanAt(uv.x, image.width, use.wrapU, use.nearest);
    const Span down = spanAt(uv.y, image.height, use.wrapV, use.nearest);
    // In this form, equal texels give their value exactly.
    const auto between = [](Value first, Value second, float weight) {
        return first + (second + first * -1.0f) * weight;
    };
    const auto inRow = [&](int row) {
        return between(decode(image.at(across.first, row)), decode(image.at(across.second, row)), across.weight);
    };
    return between(inRow(down.first), inRow(down.second), down.weight);
}

/// From the product of all alphas.
float coverageOf(const Material& material, float alpha) {
    if (material.alphaMode == AlphaMode::Opaque) return 1;
    if (material.alphaMode == AlphaMode::Mask) return alpha >= material.alphaCutoff ? 1 : 0;
    return saturate(alpha);
}

float unormOf(uint8_t byte) { return float(byte) / 255; }

const Material& materialAt(const Scene& scene, const SurfacePoint& point) {
    return scene.materials[scene.surfaces[point.surface].material];
}

}  // namespace

double areaOf(const Surface& surface) {
    double area = 0;
    for (uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle)
        area += length(areaNormal(surface, triangle)) / 2;
    return area;
}

Vec3 positionAt(const Scene& scene, const SurfacePoint& point) {
    const Surface& surface = scene.surfaces[point.surface];
    const auto& [a, b, c] = surface.triangles[point.triangle];
    // From one corner along two edges: a point of an axis-aligned face then lies exactly in its plane.
    const Vec3 corner = surface.positions[a];
    return corner + (surface.positions[b] - corner) * point.barycentrics.x +
           (surface.positions[c] - corner) * point.barycentrics.y;
}

Vec3 normalAt(const Scene& scene, const SurfacePoint& point) {
    const Surface& surface = scene.surfaces[point.surface];
    if (!surface.normals.empty()) {
        const Vec3 smooth = interpolate(surface.normals, surface.triangles[point.triangle], point.barycentrics);
        if (dot(smooth, smooth) > kCancelledNormal) return normalize(smooth);
    }
    return normalize(areaNormal(surface, point.triangle));
}

Vec4 textureAt(const Scene& scene, const TextureUse& use, Encoding encoding, const SurfacePoint& point) {
    const std::array<float, 256>& srgb = srgbTable();
    const auto color = [&](uint8_t byte) { return encoding == Encoding::Srgb ? srgb[byte] : unormOf(byte); };
    return lookUp(scene, use, point, Vec4{1, 1, 1, 1}, [&](Rgba8 bytes) {
        return Vec4{color(bytes[0]), color(bytes[1]), color(bytes[2]), unormOf(bytes[3])};
    });
}

Vec4 baseColorAt(const Scene& scene, const SurfacePoint& point) {
    const Surface& surface = scene.surfaces[point.surface];
    const Material& material = materialAt(scene, point);
    Vec4 color = material.baseColor * textureAt(scene, material.baseColorTexture, Encoding::Srgb, point);
    if (!surface.colors.empty()) {
        color = color * interpolate(surface.colors, surface.triangles[point.triangle], point.barycentrics);
    }
    return {saturate(color.x), saturate(color.y), saturate(color.z), coverageOf(material, color.w)};
}

float coverageAt(const Scene& scene, const SurfacePoint& point) {
    const Surface& surface = scene.surfaces[point.surface];
    const Material& material = materialAt(scene, point);
    if (material.alphaMode == AlphaMode::Opaque) return 1;
    float alpha = material.baseColor.w *
                  lookUp(scene, material.baseColorTexture, point, 1.0f, [](Rgba8 bytes) { return unormOf(bytes[3]); });
    if (!surface.colors.empty())
        alpha *= interpolate(surface.colors, surface.triangles[point.triangle], point.barycentrics).w;
    return coverageOf(material, alpha);
}

Vec3 passedAt(const Scene& scene, const SurfacePoint& point) {
    if (materialAt(scene, point).transmission == 0) return Vec3::all(1 - coverageAt(scene, point));
    return diffuseResponseAt(scene, point).passed;
}

Vec3 emissionAt(const Scene& scene, const SurfacePoint& point) {
    const Material& material = materialAt(scene, point);
    if (material.emission == Vec3{}) return {};
    return material.emission * textureAt(scene, material.emissiveTexture, Encoding::Srgb, point).xyz();
}

float transmissionAt(const Scene& scene, const SurfacePoint& point) {
    const Material& material = materialAt(scene, point);
    if (material.transmission == 0) return 0;
    return material.transmission * textureAt(scene, material.transmissionTexture, Encoding::Linear, point).x;
}

Vec3 volumeTransmittance(const Scene& scene, const Surface& surface, float shareOfThickness) {
    const Material& material = scene.materials[surface.material];
    if (material.thickness == 0) return Vec3::all(1);
    const auto& axes = scene.nodes[surface.node].worldFromNode.columns;
    const float scale = std::cbrt(std::abs(dot(cross(axes[0].xyz(), axes[1].xyz()), axes[2].xyz())));
    const Vec3 depth = material.absorption * (material.thickness * shareOfThickness * scale);
    return {saturate(std::exp(-depth.x)), saturate(std::exp(-depth.y)), saturate(std::exp(-depth.z))};
}

DiffuseResponse diffuseResponseAt(const Scene& scene, const SurfacePoint& point) {
    const Material& material = materialAt(scene, point);
    const Vec4 color = baseColorAt(scene, point);
    const Vec3 covered = color.xyz() * color.w;
    float transmission = transmissionAt(scene, point);
    if (transmission == 0) return {covered, Vec3::all(1 - color.w)};
    transmission *=
        1 - material.metallic * textureAt(scene, material.metallicRoughnessTexture, Encoding::Linear, point).z;
    const float thickness = textureAt(scene, material.thicknessTexture, Encoding::Linear, point).y;
    const Vec3 tint = volumeTransmittance(scene, scene.surfaces[point.surface], thickness / 2);
    return {covered * (1 - transmission), Vec3::all(1 - color.w) + covered * tint * transmission};
}

}  // namespace bake
