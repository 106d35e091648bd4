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

float texelCoordinate(float uv, int size) { return std::abs(uv) < kMostRepeats ? uv * float(size) - 0.5f : 0; }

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
    if (use.image < 0 || scene.images[use.image].pixels.empty()) return {1, 1, 1, 1};
    const Rgba8Image& image = scene.images[use.image];
    const Surface& surface = scene.surfaces[point.surface];
    Vec2 uv;
    if (size_t(use.uvSet) < surface.uvs.size() && !surface.uvs[use.uvSet].empty()) {
        uv = interpolate(surface.uvs[use.uvSet], surface.triangles[point.triangle], point.barycentrics);
    }
    uv = use.uAxis * uv.x + use.vAxis * uv.y + use.offset;

    const float x = texelCoordinate(uv.x, image.width);
    const float y = texelCoordinate(uv.y, image.height);
    const float left = std::floor(x);
    const float top = std::floor(y);
    const float across = x - left;
    const float down = y - top;
    const std::array<float, 256>& srgb = srgbTable();
    const auto texel = [&](int dx, int dy) {
        const Rgba8& bytes =
            image.at(wrapped(int(left) + dx, image.width, use.wrapU), wrapped(int(top) + dy, image.height, use.wrapV));
        const auto color = [&](uint8_t byte) { return encoding == Encoding::Srgb ? srgb[byte] : float(byte) / 255; };
        return Vec4{color(bytes[0]), color(bytes[1]), color(bytes[2]), float(bytes[3]) / 255};
    };
    if (use.nearest) return texel(across < 0.5f ? 0 : 1, down < 0.5f ? 0 : 1);
    return (texel(0, 0) * (1 - across) + texel(1, 0) * across) * (1 - down) +
           (texel(0, 1) * (1 - across) + texel(1, 1) * across) * down;
}

Vec4 baseColorAt(const Scene& scene, const SurfacePoint& point) {
    const Surface& surface = scene.surfaces[point.surface];
    const Material& material = materialAt(scene, point);
    Vec4 color = material.baseColor * textureAt(scene, material.baseColorTexture, Encoding::Srgb, point);
    if (!surface.colors.empty()) {
        color = color * interpolate(surface.colors, surface.triangles[point.triangle], point.barycentrics);
    }
    if (material.alphaMode == AlphaMode::Opaque) color.w = 1;
    if (material.alphaMode == AlphaMode::Mask) color.w = color.w >= material.alphaCutoff ? 1 : 0;
    return {saturate(color.x), saturate(color.y), saturate(color.z), saturate(color.w)};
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
