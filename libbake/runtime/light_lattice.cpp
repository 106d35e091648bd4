#include "bake/runtime/light_lattice.h"

namespace bake {
namespace {

/// Offers a point of the surface to the eight nodes around it.
void offer(const LightLattice& lattice, Vec3 point, std::vector<Vec3>& nearest, std::vector<float>& distances) {
    const Vec3 cell = lattice.cell();
    for (int corner = 0; corner < 8; ++corner) {
        size_t node = 0;
        Vec3 toNode;
        for (int axis = 2; axis >= 0; --axis) {
            const int count = lattice.counts[size_t(axis)];
            const float along = point[axis] - lattice.bounds.low[axis];
            const int index = count > 1 ? std::min(int(along / cell[axis]) + (corner >> axis & 1), count - 1) : 0;
            node = node * size_t(count) + size_t(index);
            toNode[axis] = float(index) * cell[axis] - along;
        }
        if (length(toNode) >= distances[node]) continue;
        distances[node] = length(toNode);
        nearest[node] = point;
    }
}

/// How far a ray from the surface runs inside the thing; 0 unless the first face that it meets is one to leave by.
float depthInside(std::span<const Vec3> positions, std::span<const uint32_t> indices, Vec3 origin, Vec3 direction,
                  float spacing) {
    // Neither the ray's own face nor a crack between two others may count.
    constexpr float kMargin = 1e-3f;
    float nearest = INFINITY;
    bool leaves = false;
    for (size_t first = 0; first + 2 < indices.size(); first += 3) {
        const Vec3 corner = positions[indices[first]];
        const Vec3 u = positions[indices[first + 1]] - corner;
        const Vec3 v = positions[indices[first + 2]] - corner;
        const Vec3 normal = cross(u, v);
        const float outward = dot(normal, direction);
        const float distance = dot(normal, corner - origin) / outward;
        if (!(distance > kMargin * spacing && distance < nearest)) continue;
        const Vec3 swept = cross(corner - origin, direction);
        const float alongU = dot(swept, v) / outward;
        const float alongV = -dot(swept, u) / outward;
        if (std::min({alongU, alongV, 1 - alongU - alongV}) < -kMargin) continue;
        nearest = distance;
        leaves = outward > 0;
    }
    return leaves ? nearest : 0;
}

/// A node's texels. The first three are the linear harmonics of red, green and blue. The five quadratic ones keep only
/// their luminance, and the key light has a colour and a direction.
std::array<Vec4, kLightVolumeSlabs> texelsOf(const ObjectLight& light) {
    const IrradianceSh& sh = light.sh;
    const Vec3 key = light.key.illuminance / kPi;
    // Weighted by its strength, so that a node in shadow does not turn its neighbours' light.
    const Vec3 toKey = light.key.toLight * luminance(key);
    return {{{sh[3].x, sh[1].x, sh[2].x, sh[0].x},
             {sh[3].y, sh[1].y, sh[2].y, sh[0].y},
             {sh[3].z, sh[1].z, sh[2].z, sh[0].z},
             {luminance(sh[4]), luminance(sh[5]), luminance(sh[6]), luminance(sh[7])},
             {key.x, key.y, key.z, luminance(sh[8])},
             {toKey.x, toKey.y, toKey.z, 0}}};
}

}  // namespace

Vec3 LightLattice::cell() const {
    Vec3 sides;
    for (int axis = 0; axis < 3; ++axis) {
        if (counts[size_t(axis)] > 1) sides[axis] = bounds.size()[axis] / float(counts[size_t(axis)] - 1);
    }
    return sides;
}

std::array<Vec3, 2> LightLattice::placeFromObject() const {
    Vec3 scale = cell();
    for (int axis = 0; axis < 3; ++axis) scale[axis] = scale[axis] > 0 ? 1 / scale[axis] : 0;
    return {scale, -bounds.low * scale};
}

LightLattice fitLightLattice(std::span<const Vec3> positions, std::span<const uint32_t> indices, float spacing) {
    // Points lie this many to a cell along a triangle's edges.
    constexpr float kPointsInCell = 4;
    // In spacings. A thing that leans on a wall has a surface which the probes of both sides are equally unsure of.
    constexpr float kInset = 0.25f;
    if (indices.size() < 3 || !(spacing > 0)) throwError("a light lattice needs a triangle, and a spacing above 0");
    LightLattice lattice;
    for (const uint32_t index : indices) {
        if (index >= positions.size() || !isFinite(positions[index]))
            throwError("index ", index, " of a light lattice's triangles has no finite position");
        lattice.bounds.add(positions[index]);
    }
    for (int axis = 0; axis < 3; ++axis) {
        const float cells = std::ceil(lattice.bounds.size()[axis] / spacing);
        lattice.counts[size_t(axis)] = 1 + int(std::min(cells, float(LightLattice::kMostNodes - 1)));
    }

    const Vec3 scale = lattice.placeFromObject()[0];
    std::vector<Vec3> nearest(lattice.nodeCount());
    std::vector<float> distances(lattice.nodeCount(), INFINITY);
    for (size_t first = 0; first + 2 < indices.size(); first += 3) {
        const Vec3 corner = positions[indices[first]];
        const Vec3 u = positions[indices[first + 1]] - corner;
        const Vec3 v = positions[indices[first + 2]] - corner;
        const int steps = 1 + int(kPointsInCell * maxComponent(max(abs(u), abs(v)) * scale));
        for (int i = 0; i <= steps; ++i) {
            for (int j = 0; i + j <= steps; ++j)
                offer(lattice, corner + (u * float(i) + v * float(j)) / float(steps), nearest, distances);
        }
    }
    for (uint32_t node = 0; node < nearest.size(); ++node) {
        if (distances[node] == INFINITY) continue;
        const Vec3 direction = normalize(lattice.bounds.centre() - nearest[node]);
        const float inside = depthInside(positions, indices, nearest[node], direction, spacing);
        lattice.anchors.push_back({node, nearest[node] + direction * std::min(kInset * spacing, inside / 2)});
    }
    return lattice;
}

float lightLattice(const LightLattice& lattice, const ProbeGrid& grid, const Mat4& worldFromObject,
                   std::span<const Vec3> colors, std::span<Vec4> texels) {
    // The largest texel: far from both ends of a half float, with room for the shader's sums.
    constexpr float kTop = 4096;
    const size_t nodes = lattice.nodeCount();
    if (texels.size() != kLightVolumeSlabs * nodes) throwError("the texels are not those of the light lattice");
    const float radius = lattice.shadowRadius(worldFromObject);
    std::ranges::fill(texels, Vec4{});
    float peak = 0;
    for (const LightLattice::Anchor& anchor : lattice.anchors) {
        const Vec3 place = transformPoint(worldFromObject, anchor.place);
        const std::array<Vec4, kLightVolumeSlabs> own = texelsOf(lightObject(grid, place, radius, colors));
        for (size_t slab = 0; slab < own.size(); ++slab) {
            texels[slab * nodes + anchor.node] = own[slab];
            peak = std::max({peak, maxComponent(abs(own[slab].xyz())), std::abs(own[slab].w)});
        }
    }
    const float scale = peak / kTop;
    if (!std::isnormal(scale)) return 0;
    for (Vec4& texel : texels) texel = texel * (1 / scale);
    return scale;
}

}  // namespace bake
