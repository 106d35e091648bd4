#include "bake/export/flat_light.h"

#include "bake/atlas/dilate.h"
#include "bake/core/parallel.h"
#include "bake/gltf/masked_lights.h"
#include "bake/scene/punctual.h"

namespace bake {
namespace {

struct MixedLight {
    PunctualLight lamp;
    MaskedLight mask;
};

std::vector<MixedLight> mixedLightsOf(const Master& master) {
    std::vector<MixedLight> lights;
    if (master.baked.shadowmasks.empty()) return lights;
    const auto masks = readMaskedLights(master.document.value(), master.scene);
    for (const Light& light : master.scene.lights) {
        const auto found = masks.find(light.node);
        if (found != masks.end()) lights.push_back({PunctualLight(light), found->second});
    }
    return lights;
}

/// The mean over the texel of what a shader would draw: intensity * falloff * cosine / pi, times the mask.
Vec3 directLight(const Scene& scene, std::span<const MixedLight> lights, const Texture& shadowmask,
                 const TexelPoints& texel) {
    const size_t index = size_t(texel.y) * size_t(shadowmask.shape.width) + size_t(texel.x);
    const ByteSpan shares = ByteSpan(shadowmask.levels[0]).subspan(index * kMaskChannels, kMaskChannels);
    Vec3 sum;
    for (const SurfacePoint& point : std::span(texel.points).first(size_t(texel.count))) {
        const Vec3 position = positionAt(scene, point);
        const Vec3 normal = normalAt(scene, point);
        for (const auto& [lamp, mask] : lights) {
            if (shares[mask.channel] == 0) continue;
            const Incidence incidence = lamp.at(position);
            const float share = float(shares[mask.channel]) / 255 * mask.drawnShareAt(position);
            sum += lamp.intensity * (share * incidence.strength * saturate(dot(normal, incidence.direction)));
        }
    }
    return sum / (kPi * float(texel.count));
}

std::vector<Vec3> samplesOf(std::span<const Image> pages, std::span<const std::vector<uint8_t>> covered) {
    constexpr size_t kMostSamples = 32768;
    // An odd step does not keep to the same columns of a page whose side is even.
    const size_t step = pages.size() * pages[0].pixels.size() / kMostSamples | 1;
    std::vector<Vec3> samples;
    for (size_t page = 0; page < pages.size(); ++page) {
        for (size_t index = 0; index < covered[page].size(); index += step) {
            if (covered[page][index] != 0) samples.push_back(pages[page].pixels[index]);
        }
    }
    return samples;
}

/// The luminance that `share` of the samples lie under, of those that are not black.
float litLuminanceAt(std::span<const Vec3> samples, double share) {
    std::vector<float> values;
    for (const Vec3 sample : samples) {
        if (luminance(sample) > 0) values.push_back(luminance(sample));
    }
    if (values.empty()) return 0;
    const auto place = values.begin() + std::ptrdiff_t(share * double(values.size()));
    std::ranges::nth_element(values, place);
    return *place;
}

}  // namespace

FlatLight flatLightmaps(const Master& master, const AtlasLayout& layout, Journal& journal) {
    const Stage stage(journal, "add lights");
    FlatLight light;
    for (size_t page = 0; page < master.baked.pageCount(); ++page)
        light.pages.push_back(lightmapWithAllLights(master, page));
    const std::vector<MixedLight> mixed = mixedLightsOf(master);
    auto covered = forEachTexel(master.scene, layout, [&](size_t page, const TexelPoints& texel) {
        if (mixed.empty()) return;
        light.pages[page].at(texel.x, texel.y) +=
            directLight(master.scene, mixed, master.baked.shadowmasks[page], texel);
    });
    light.samples = samplesOf(light.pages, covered);
    parallelFor(light.pages.size(), [&](size_t page) {
        dilate(light.pages[page], covered[page], std::max(kExportPadding, layout.padding),
               [](size_t, size_t) { return true; });
    });
    return light;
}

float usualLuminance(std::span<const Vec3> samples) { return litLuminanceAt(samples, 0.5); }

float meteredLuminance(std::span<const Vec3> samples) {
    // Two stops over a mid grey is still short of white.
    constexpr float kMostOverMetered = 4;
    constexpr double kBelowBrightest = 0.9;
    return std::max(usualLuminance(samples), litLuminanceAt(samples, kBelowBrightest) / kMostOverMetered);
}

float exposureFor(float usualLight) {
    constexpr float kMidGrey = 0.18f;
    constexpr float kMiddlingAlbedo = 0.5f;
    constexpr float kDimmest = 1e-20f;
    if (!(usualLight > kDimmest)) return 1;
    return std::exp2(std::round(std::log2(kMidGrey / (kMiddlingAlbedo * usualLight))));
}

std::vector<std::string> lossesOfFlatLight(const BakedFolder& baked) {
    std::vector<std::string> lines;
    if (!baked.lightmap) return lines;
    if (!lightNamesOf(baked).empty()) lines.emplace_back("Not shown: switching; every dynamic light is on");
    if (!baked.shadowmasks.empty())
        lines.emplace_back("Not shown: the highlights of mixed lights; their diffuse light is in the lightmap");
    if (!baked.directions.empty()) lines.emplace_back("Not shown: the lightmap's direction, so normal maps look flat");
    if (baked.bestProbes() != nullptr) lines.emplace_back("Not shown: the probes, for things that move");
    return lines;
}

}  // namespace bake
