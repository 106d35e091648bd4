#include "bake/lightmap/direct.h"

#include <utility>

#include "bake/atlas/texels.h"

namespace bake {
namespace {

/// Where a layer has many lights, one that gives a patch less than this share gets a single ray, and only sometimes.
constexpr float kFaintShare = 0.02f;
constexpr size_t kManyLights = 8;

/// Shadows this soft have noise, and go to the denoiser.
bool isSoft(const Light& light) { return light.radius > (light.type == LightType::Directional ? 0.015f : 0); }

/// Traces one light's shadow rays for many patches in one batch, so that they travel as packets.
class Shadows {
public:
    Shadows(const Lighting& lighting, std::span<const Patch> patches, uint64_t seed)
        : lighting_(lighting), patches_(patches), sums_(patches.size()) {
        Random random(seed);
        for (size_t i = 0; i < patches.size(); ++i) shifts_.push_back(random.uniform2());
    }

    struct Sum {
        std::array<Vec3, 2> halves;
        int lit = 0, dark = 0;
    };

    /// Sample `index` of `count`, which stands for `weight` of the patch. A count of 0 aims at the light's rim.
    void add(const PunctualLight& light, uint32_t patch, size_t index, size_t count, float weight) {
        const ShadingPoint& point = patches_[patch][index % patches_[patch].size()];
        const Incidence incidence = light.at(point.origin);
        const float strength = incidence.strength * dot(incidence.direction, point.normal) * weight;
        if (!(strength > 0)) return void(++sums_[patch].dark);
        const Vec2 u =
            count > 0 ? latticePoint(uint32_t(index), uint32_t(count), shifts_[patch]) : Vec2{1, float(index) / 4};
        rays_.push_back(shadowRay(light, incidence, point.origin, u));
        // A lamp is often set right on a wall or a ceiling, which must not hide it.
        rays_.back().reach -= 16 * roundingAt(light.position);
        terms_.push_back({patch, uint32_t(index % 2), strength});
    }

    void trace() {
        blocked_.resize(rays_.size());
        lighting_.solid.occluded(rays_, blocked_);
        for (size_t i = 0; i < rays_.size(); ++i) {
            Sum& sum = sums_[terms_[i].patch];
            ++(blocked_[i] != 0 ? sum.dark : sum.lit);
            if (blocked_[i] == 0) sum.halves[terms_[i].half] += lighting_.throughGlass(rays_[i]) * terms_[i].strength;
        }
        rays_.clear(), terms_.clear();
    }

    Sum& sum(size_t patch) { return sums_[patch]; }

private:
    struct Term {
        uint32_t patch, half;
        float strength;
    };

    const Lighting& lighting_;
    std::span<const Patch> patches_;
    std::vector<Vec2> shifts_;
    std::vector<Sum> sums_;
    std::vector<Ray> rays_;
    std::vector<Term> terms_;
    std::vector<uint8_t> blocked_;
};

/// Roughly what a light would give a patch with nothing in the way.
float unshadowed(const PunctualLight& light, Patch patch) {
    const Incidence incidence = light.at(patch[0].origin);
    return luminance(light.intensity) * incidence.strength *
           (0.05f + saturate(dot(incidence.direction, patch[0].normal)));
}

/// For each layer with many lights, what they would give each patch together. Empty for the other layers.
/// A directional light is not counted: indoors it would make every lamp seem faint.
std::vector<std::vector<float>> crowdedTotals(const Lighting& lighting, std::span<const Patch> patches) {
    std::vector<size_t> counts(lighting.layers.count());
    for (const LayerLight& entry : lighting.lights) ++counts[entry.layer];
    std::vector<std::vector<float>> totals(counts.size());
    for (const LayerLight& entry : lighting.lights) {
        if (counts[entry.layer] <= kManyLights || entry.light.type == LightType::Directional) continue;
        totals[entry.layer].resize(patches.size());
        for (size_t i = 0; i < patches.size(); ++i) totals[entry.layer][i] += unshadowed(entry.light, patches[i]);
    }
    return totals;
}

}  // namespace

Ray shadowRay(const PunctualLight& light, const Incidence& incidence, Vec3 origin, Vec2 u) {
    if (light.radius == 0) return {origin, incidence.direction, incidence.distance};
    const bool far = light.type == LightType::Directional;
    const float sine = std::min(far ? light.radius : light.radius / incidence.distance, 1.0f), turn = 2 * kPi * u.y;
    const float ring = sine * std::sqrt(u.x);
    const Vec3 local{ring * std::cos(turn), ring * std::sin(turn), std::sqrt(saturate(1 - square(ring)))};
    return {origin, Frame::around(incidence.direction).toWorld(local), incidence.distance - (far ? 0 : light.radius)};
}

void addDirectLight(const Lighting& lighting, std::span<const Patch> patches, DirectUse use, uint64_t seed,
                    std::span<PatchLight> light) {
    const std::vector<std::vector<float>> totals = crowdedTotals(lighting, patches);
    Shadows shadows(lighting, patches, seed);
    Random random(seed, 1);
    enum class Effort : uint8_t { Faint, Corners, All };
    std::vector<Effort> efforts(patches.size());
    for (const LayerLight& entry : lighting.lights) {
        if (entry.realtime && use == DirectUse::Texels) continue;
        const bool soft = isSoft(entry.light),
                   crowded = !totals[entry.layer].empty() && entry.light.type != LightType::Directional;
        const auto addAll = [&](uint32_t i) {
            const size_t points = patches[i].size(),
                         repeats = entry.light.radius > 0 && use == DirectUse::Texels ? (31 + points) / points : 1;
            for (size_t k = 0; k < points * repeats; ++k)
                shadows.add(entry.light, i, k, points * repeats, patches[i][k % points].weight / float(repeats));
        };
        for (uint32_t i = 0; i < patches.size(); ++i) {
            const float share = crowded ? unshadowed(entry.light, patches[i]) / (totals[entry.layer][i] + 1e-30f) : 1;
            const bool whole = use == DirectUse::Texels && !soft && patches[i].size() == kMostTexelPoints;
            efforts[i] = share < kFaintShare ? Effort::Faint : whole ? Effort::Corners : Effort::All;
            if (efforts[i] == Effort::All) addAll(i);
            for (size_t k = 1; k <= 4 && efforts[i] == Effort::Corners; ++k) shadows.add(entry.light, i, k, 0, 0.25f);
            if (const float chance = std::min(8 * share / kFaintShare, 1.0f);
                efforts[i] == Effort::Faint && random.uniform() < chance) {
                const size_t points = patches[i].size(), k = random.below(uint32_t(2 * points));
                shadows.add(entry.light, i, k, 2 * points, patches[i][k % points].weight * float(points) / chance);
            }
        }
        shadows.trace();
        for (uint32_t i = 0; i < patches.size(); ++i) {
            if (efforts[i] == Effort::Corners && shadows.sum(i).lit > 0 && shadows.sum(i).dark > 0)
                shadows.sum(i) = {}, addAll(i);
        }
        shadows.trace();
        const Vec3 color = entry.light.intensity / kPi;
        for (size_t i = 0; i < patches.size(); ++i) {
            const Shadows::Sum sum = std::exchange(shadows.sum(i), {});
            PatchLight& target = light[i * lighting.layers.count() + entry.layer];
            if (soft || efforts[i] == Effort::Faint) {
                target.halves[0] += sum.halves[0] * color * 2, target.halves[1] += sum.halves[1] * color * 2;
            } else {
                target.sharp += (sum.halves[0] + sum.halves[1]) * color;
            }
        }
    }
}

}  // namespace bake
