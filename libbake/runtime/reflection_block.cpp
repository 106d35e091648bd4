#include "bake/runtime/reflection_block.h"

namespace bake {
namespace {

Vec4 with(Vec3 vector, float fourth) { return {vector.x, vector.y, vector.z, fourth}; }

}  // namespace

Vec3 colorOfLayer(uint32_t layer, std::span<const Vec3> colors) {
    return layer > 0 && layer <= colors.size() ? colors[layer - 1] : Vec3{1, 1, 1};
}

ReflectionUniforms reflectionUniforms(const ReflectionProbe& probe, size_t index, size_t count,
                                      std::span<const Vec3> colors, bool eightBit) {
    // The brightest texel is a quarter of the largest half float.
    constexpr float kHalfFloatTop = 16384;
    // In multiples of the brightest irradiance / pi. A wall of that brightness then has steps of 3%.
    constexpr float kEightBitTop = 8;
    ReflectionUniforms uniforms;
    float peak = 0;
    float brightestFace = 0;
    for (const ReflectionTile& tile : probe.tiles) {
        const Vec3 color = colorOfLayer(tile.layer, colors);
        peak += maxComponent(color) * tile.range;
        for (size_t face = 0; face < uniforms.ambient.size(); ++face) {
            const Vec3 seen = tile.seen[face] * color;
            uniforms.ambient[face] = uniforms.ambient[face] + with(seen, luminance(seen + tile.direct[face] * color));
        }
    }
    for (const Vec4& face : uniforms.ambient) brightestFace = std::max(brightestFace, maxComponent(face.xyz()));
    const float scale = eightBit ? std::min(peak, kEightBitTop * brightestFace) : peak / kHalfFloatTop;

    const auto [across, down] = reflectionGridOf(count);
    const int column = int(index) % across;
    const int row = int(index) / across;
    uniforms.centre = with(probe.centre, scale);
    uniforms.wallsLow = with(probe.walls.low, std::cos(probe.yaw));
    uniforms.wallsHigh = with(probe.walls.high, std::sin(probe.yaw));
    uniforms.reachLow = with(probe.reach.low, 1 / probe.fade);
    uniforms.reachHigh = with(probe.reach.high, 0);
    uniforms.map = {(float(column) + kReflectionBorder) / float(across), (float(row) + kReflectionBorder) / float(down),
                    (1 - 2 * kReflectionBorder) / float(across), (1 - 2 * kReflectionBorder) / float(down)};
    return uniforms;
}

ReflectionList reflectionsAround(std::span<const ReflectionProbe> probes, const Box& bounds) {
    ReflectionList list;
    for (size_t index = 0; index < std::min(probes.size(), kMaxReflectionProbes); ++index) {
        if (probes[index].touches(bounds)) list.indices[list.count++] = float(index);
    }
    return list;
}

}  // namespace bake
