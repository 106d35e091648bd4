#include "bake/light/emitter_tree.h"

#include <tuple>

namespace bake {
namespace {

Vec3 centreOf(const Scene& scene, const Emitter& emitter) {
    return positionAt(scene, {emitter.surface, emitter.triangle, {1 / 3.f, 1 / 3.f}});
}

Vec3 normalOf(const Scene& scene, const Emitter& emitter) {
    return normalize(areaNormal(scene.surfaces[emitter.surface], emitter.triangle));
}

/// How many points of each triangle to look at for its mean radiance.
uint32_t looksFor(const Material& material, const Surface& surface) {
    // A sign of two triangles needs many looks to find its letters, and a fine mesh can afford few.
    constexpr size_t kLooksForSurface = 65536, kLeastLooks = 4, kMostLooks = 1024;
    if (material.emissiveTexture.image < 0 && material.alphaMode == AlphaMode::Opaque) return 1;
    return uint32_t(std::clamp(kLooksForSurface / surface.triangles.size(), kLeastLooks, kMostLooks));
}

}  // namespace

std::vector<Emitter> emittersOf(const Scene& scene, uint32_t surface) {
    const Surface& mesh = scene.surfaces[surface];
    if (mesh.triangles.empty()) return {};
    const uint32_t looks = looksFor(scene.materials[mesh.material], mesh);
    std::vector<Emitter> emitters;
    for (uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) {
        float sum = 0;
        for (uint32_t i = 0; i < looks; ++i) {
            const SurfacePoint point{surface, triangle, uniformBarycentrics(latticePoint(i, looks))};
            sum += luminance(emissionAt(scene, point)) * baseColorAt(scene, point).w;
        }
        const float area = length(areaNormal(mesh, triangle)) / 2;
        const float power = kPi * sum / float(looks) * area;
        if (power > 0) emitters.push_back({surface, triangle, power});
    }
    return emitters;
}

EmitterTree::EmitterTree(const Scene& scene, std::vector<Emitter> emitters) : emitters_(std::move(emitters)) {
    if (!emitters_.empty()) build(scene, emitters_);
}

EmitterTree::Branch EmitterTree::branchOver(const Scene& scene, std::span<const Emitter> emitters) {
    constexpr float kEveryWay = 2;
    double power = 0;
    for (const Emitter& emitter : emitters) power += emitter.power;
    // Steps from one of them keep their digits, however far out the scene lies.
    const Vec3 origin = centreOf(scene, emitters[0]);
    Vec3 meanStep, normals;
    for (const Emitter& emitter : emitters) {
        meanStep += (centreOf(scene, emitter) - origin) * float(emitter.power / power);
        normals += normalOf(scene, emitter);
    }
    Branch branch{.centre = origin + meanStep, .axis = normalize(normals), .power = float(power)};
    for (const Emitter& emitter : emitters) {
        const Surface& surface = scene.surfaces[emitter.surface];
        const bool doubleSided = scene.isTwoSided(surface);
        const float spread = doubleSided ? kEveryWay : length(normalOf(scene, emitter) - branch.axis);
        branch.spread = std::max(branch.spread, spread);
        for (const uint32_t vertex : surface.triangles[emitter.triangle])
            branch.radius = std::max(branch.radius, length(surface.positions[vertex] - branch.centre));
    }
    return branch;
}

void EmitterTree::build(const Scene& scene, std::span<Emitter> emitters) {
    branches_.push_back(branchOver(scene, emitters));
    if (emitters.size() == 1) return;
    Box centres;
    for (const Emitter& emitter : emitters) centres.add(centreOf(scene, emitter));
    const Vec3 size = centres.size();
    const int axis = size.x == maxComponent(size) ? 0 : size.y == maxComponent(size) ? 1 : 2;
    const size_t half = emitters.size() / 2;
    std::ranges::nth_element(emitters, emitters.begin() + ptrdiff_t(half), {}, [&](const Emitter& emitter) {
        return std::tuple(centreOf(scene, emitter)[axis], emitter.surface, emitter.triangle);
    });
    build(scene, emitters.first(half));
    build(scene, emitters.subspan(half));
}

// A branch gives about power * (cosine at the receiver) * (cosine at the emitters) / distance^2. Each cosine is raised
// by what the branch's size allows, so that it is 0 only where no light can arrive.
float EmitterTree::shareOfFirst(uint32_t branch, uint32_t firstCount, Vec3 position, Vec3 normal) const {
    // Inside a branch, its emitters are about half of its radius away.
    constexpr float kNearestShare = 0.5f;
    const auto importance = [&](const Branch& part, bool flat) {
        const Vec3 toBranch = part.centre - position;
        const float inverse = 1 / std::sqrt(dot(toBranch, toBranch) + square(kNearestShare * part.radius));
        const float received = normal == Vec3{} ? 1 : saturate((dot(normal, toBranch) + part.radius) * inverse);
        const float depth = flat ? 0 : part.radius;
        const float emitted = saturate((depth - dot(part.axis, toBranch)) * inverse + part.spread);
        return part.power * received * emitted * square(inverse);
    };
    const float first = importance(branches_[branch + 1], firstCount == 1);
    const float second = importance(branches_[branch + 2 * firstCount], false);
    return first + second > 0 ? first / (first + second) : -1;
}

EmitterTree::Pick EmitterTree::pick(Vec3 position, Vec3 normal, float u) const {
    constexpr float kUnderOne = 0.9999999f;
    if (emitters_.empty()) return {};
    Pick picked{.emitter = 0, .probability = 1};
    uint32_t branch = 0;
    auto count = uint32_t(emitters_.size());
    while (count > 1) {
        const uint32_t half = count / 2;
        const float share = shareOfFirst(branch, half, position, normal);
        if (share < 0) return {};
        u = std::min(u, kUnderOne);
        if (u < share) {
            u /= share;
            picked.probability *= share;
            branch += 1;
            count = half;
        } else {
            u = (u - share) / (1 - share);
            picked.probability *= 1 - share;
            picked.emitter += half;
            branch += 2 * half;
            count -= half;
        }
    }
    picked.rest = u;
    return picked;
}

float EmitterTree::probability(uint32_t emitter, Vec3 position, Vec3 normal) const {
    float probability = 1;
    uint32_t branch = 0;
    auto count = uint32_t(emitters_.size());
    while (count > 1) {
        const uint32_t half = count / 2;
        const float share = shareOfFirst(branch, half, position, normal);
        if (share < 0) return 0;
        if (emitter < half) {
            probability *= share;
            branch += 1;
            count = half;
        } else {
            probability *= 1 - share;
            emitter -= half;
            branch += 2 * half;
            count -= half;
        }
    }
    return probability;
}

}  // namespace bake
