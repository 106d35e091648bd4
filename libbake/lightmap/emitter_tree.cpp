#include "bake/lightmap/emitter_tree.h"

#include <tuple>

namespace bake {

std::vector<Emitter> emittersOf(const Scene& scene, uint32_t surface) {
    const Surface& mesh = scene.surfaces[surface];
    const Material& material = scene.materials[mesh.material];
    if (material.emission == Vec3{} || scene.marksOf(mesh).ignored) return {};
    const bool even = material.emissiveTexture.image < 0 && material.alphaMode == AlphaMode::Opaque;
    const uint32_t looks = even ? 1 : uint32_t(std::clamp<size_t>(65536 / mesh.triangles.size(), 4, 1024));
    std::vector<Emitter> emitters;
    for (uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) {
        float sum = 0;
        for (uint32_t i = 0; i < looks; ++i) {
            const SurfacePoint point{surface, triangle, uniformBarycentrics(latticePoint(i, looks))};
            sum += luminance(emissionAt(scene, point)) * baseColorAt(scene, point).w;
        }
        const float power = sum / float(looks) * length(areaNormal(mesh, triangle));
        if (power > 0) emitters.push_back({surface, triangle, power});
    }
    return emitters;
}

EmitterTree::EmitterTree(const Scene& scene, std::vector<Emitter> emitters) : emitters_(std::move(emitters)) {
    build(scene, 0, uint32_t(emitters_.size()));
}

void EmitterTree::build(const Scene& scene, uint32_t first, uint32_t end) {
    const std::span part = std::span(emitters_).subspan(first, end - first);
    const auto centreOf = [&](const Emitter& e) {
        return positionAt(scene, {e.surface, e.triangle, {1 / 3.f, 1 / 3.f}});
    };
    const auto normalOf = [&](const Emitter& e) {
        return normalize(areaNormal(scene.surfaces[e.surface], e.triangle));
    };
    double power = 0;
    for (const Emitter& emitter : part) power += emitter.power;
    Branch branch{{}, {}, 0, 0, float(power)};
    Box centres;
    const Vec3 origin = centreOf(part[0]);
    for (const Emitter& emitter : part) {
        centres.add(centreOf(emitter));
        branch.centre += (centreOf(emitter) - origin) * float(emitter.power / power), branch.axis += normalOf(emitter);
    }
    branch.centre += origin, branch.axis = normalize(branch.axis);
    for (const Emitter& emitter : part) {
        const Surface& surface = scene.surfaces[emitter.surface];
        branch.spread = scene.materials[surface.material].doubleSided
                            ? 2
                            : std::max(branch.spread, length(normalOf(emitter) - branch.axis));
        for (const uint32_t vertex : surface.triangles[emitter.triangle])
            branch.radius = std::max(branch.radius, length(surface.positions[vertex] - branch.centre));
    }
    branches_.push_back(branch);
    if (part.size() == 1) return;
    const Vec3 size = centres.size();
    const int axis = size.x == maxComponent(size) ? 0 : size.y == maxComponent(size) ? 1 : 2;
    std::ranges::nth_element(part, part.begin() + ptrdiff_t(part.size() / 2), {},
                             [&](const Emitter& e) { return std::tuple(centreOf(e)[axis], e.surface, e.triangle); });
    build(scene, first, first + uint32_t(part.size() / 2));
    build(scene, first + uint32_t(part.size() / 2), end);
}

float EmitterTree::shareOfFirst(uint32_t branch, uint32_t firstCount, Vec3 position, Vec3 normal) const {
    const auto importance = [&](const Branch& b, bool single) {
        const Vec3 toBranch = b.centre - position;
        const float squared = dot(toBranch, toBranch) + 0.25f * square(b.radius), inverse = 1 / std::sqrt(squared);
        const float received = normal == Vec3{} ? 1 : saturate((dot(normal, toBranch) + b.radius) * inverse);
        const float emitted = saturate(((single ? 0 : b.radius) - dot(b.axis, toBranch)) * inverse + b.spread);
        return b.power * received * emitted * square(inverse);
    };
    const float first = importance(branches_[branch + 1], firstCount == 1),
                second = importance(branches_[branch + 2 * firstCount], false);
    return first + second > 0 ? first / (first + second) : -1;
}

EmitterTree::Pick EmitterTree::pick(Vec3 position, Vec3 normal, float u) const {
    Pick picked{0, 1};
    for (auto count = uint32_t(emitters_.size()), branch = 0u; count > 1;) {
        const uint32_t half = count / 2;
        const float share = shareOfFirst(branch, half, position, normal);
        if (share < 0) return {};
        u = std::min(u, 0.9999999f);
        if (u < share) {
            u /= share, picked.probability *= share, branch += 1, count = half;
        } else {
            u = (u - share) / (1 - share), picked.probability *= 1 - share;
            picked.emitter += half, branch += 2 * half, count -= half;
        }
    }
    picked.rest = u;
    return picked;
}

float EmitterTree::probability(uint32_t emitter, Vec3 position, Vec3 normal) const {
    float probability = 1;
    for (auto count = uint32_t(emitters_.size()), branch = 0u; count > 1;) {
        const uint32_t half = count / 2;
        const float share = shareOfFirst(branch, half, position, normal);
        if (share < 0) return 0;
        if (emitter < half) {
            probability *= share, branch += 1, count = half;
        } else {
            probability *= 1 - share, emitter -= half, branch += 2 * half, count -= half;
        }
    }
    return probability;
}

}  // namespace bake
