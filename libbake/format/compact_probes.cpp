// The probes of a device export. docs/device-format.md describes the bytes.
#include "bake/format/device_fields.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

/// Light is never negative, so no harmonic passes a multiple of the mean: that of a single ray where its polynomial is
/// largest. These are 4 times the factors of addToSh(), times the largest values of shPolynomials().
constexpr std::array<float, 8> kMostOverMean{2, 2, 2, 1.875f, 1.875f, 0.625f, 1.875f, 0.9375f};
constexpr float kSteps = 127;
/// What a layer's brightest mean is stored as. RGB9E5 then holds 39 octaves below it.
constexpr float kBrightestMean = 32768;

using Ratios = std::array<std::array<int8_t, 3>, kMostOverMean.size()>;

void appendLayer(Bytes& bytes, std::span<const IrradianceSh> layer) {
    float brightest = 0;
    for (const IrradianceSh& sh : layer) brightest = std::max(brightest, maxComponent(sh[0]));
    const float scale = std::isnormal(brightest / kBrightestMean) ? brightest / kBrightestMean : 1;
    appendValue(bytes, scale);
    for (const IrradianceSh& sh : layer) {
        const uint32_t mean = encodeRgb9e5(sh[0] / scale);
        const bool dark = decodeRgb9e5(mean) == Vec3{};
        appendValue(bytes, dark ? 0 : mean);
        if (dark) continue;
        Ratios ratios{};
        for (size_t term = 0; term < ratios.size(); ++term) {
            for (int channel = 0; channel < 3; ++channel) {
                if (!(sh[0][channel] > 0)) continue;
                const float share = sh[term + 1][channel] / (sh[0][channel] * kMostOverMean[term]);
                ratios[term][size_t(channel)] = int8_t(std::lround(kSteps * std::clamp(share, -1.0f, 1.0f)));
            }
        }
        appendValue(bytes, ratios);
    }
}

void readLayer(FieldReader& reader, size_t probes, std::vector<IrradianceSh>& all) {
    const float scale = reader.real();
    reader.require(scale > 0 && std::isfinite(scale * 4 * kBrightestMean));
    for (size_t probe = 0; probe < probes && !reader.failed(); ++probe) {
        IrradianceSh& sh = all.emplace_back();
        const auto mean = reader.read<uint32_t>();
        if (mean == 0) continue;
        sh[0] = decodeRgb9e5(mean) * scale;
        const auto ratios = reader.read<Ratios>();
        for (size_t term = 0; term < ratios.size(); ++term) {
            const Vec3 steps{float(ratios[term][0]), float(ratios[term][1]), float(ratios[term][2])};
            sh[term + 1] = sh[0] * steps * (kMostOverMean[term] / kSteps);
        }
    }
}

/// A bit for each of `count` things, from the lowest bit of the first byte.
template <class Holds>
void appendBits(Bytes& bytes, size_t count, const Holds& holds) {
    Bytes bits((count + 7) / 8);
    for (size_t index = 0; index < count; ++index) bits[index / 8] |= uint8_t(int{holds(index)} << index % 8);
    appendBytes(bytes, bits);
}

bool bitOf(const Bytes& bits, size_t index) { return (bits[index / 8] >> index % 8 & 1) != 0; }

/// Most rays end at something opaque.
bool hasTintedPart(const ShadowTexel& texel) {
    return texel.far > texel.near && (texel.share[0] | texel.share[1] | texel.share[2]) != 0;
}

void appendKeyLight(Bytes& bytes, const KeyLight& light) {
    appendNumber(bytes, light.layer);
    for (const Vec3 vector : {light.intensity, light.position, light.direction, light.right, light.up})
        appendValue(bytes, vector);
    for (const float value : {light.coneScale, light.coneOffset, light.inverseRange, light.depth})
        appendValue(bytes, value);
    appendNumber(bytes, size_t(light.size));
    for (const ShadowTexel& texel : light.shadows) appendValue(bytes, texel.near);
    appendBits(bytes, light.shadows.size(), [&](size_t index) { return hasTintedPart(light.shadows[index]); });
    for (const ShadowTexel& texel : light.shadows) {
        if (!hasTintedPart(texel)) continue;
        appendValue(bytes, texel.far);
        appendBytes(bytes, std::span(texel.share).first(3));
    }
}

KeyLight readKeyLight(FieldReader& reader, size_t lights) {
    KeyLight light{reader.number(0, uint32_t(lights))};
    for (Vec3* vector : {&light.intensity, &light.position, &light.direction, &light.right, &light.up})
        *vector = reader.vector();
    for (float* value : {&light.coneScale, &light.coneOffset, &light.inverseRange, &light.depth})
        *value = reader.real();
    reader.require(light.depth > 0);
    light.size = int(reader.number(1, kMaxAtlasSide));
    const std::vector<uint16_t> nears = reader.readArray<uint16_t>(uint64_t(light.size) * uint64_t(light.size));
    const Bytes tinted = reader.readArray<uint8_t>((nears.size() + 7) / 8);
    light.shadows.reserve(nears.size());
    for (size_t index = 0; index < nears.size() && !reader.failed(); ++index) {
        ShadowTexel& texel = light.shadows.emplace_back(ShadowTexel{nears[index], nears[index]});
        if (!bitOf(tinted, index)) continue;
        texel.far = reader.read<uint16_t>();
        for (size_t channel = 0; channel < 3; ++channel) texel.share[channel] = reader.read<uint8_t>();
    }
    return light;
}

void appendFreeDistances(Bytes& bytes, const std::vector<FreeDistances>& maps) {
    appendBits(bytes, maps.size(), [&](size_t probe) { return maps[probe] != FreeDistances(); });
    for (const FreeDistances& map : maps) {
        if (map != FreeDistances()) appendValue(bytes, map.texels);
    }
}

std::vector<FreeDistances> readFreeDistances(FieldReader& reader, size_t probes) {
    const Bytes walled = reader.readArray<uint8_t>((probes + 7) / 8);
    std::vector<FreeDistances> maps;
    for (size_t probe = 0; probe < probes && !reader.failed(); ++probe) {
        FreeDistances& map = maps.emplace_back();
        if (bitOf(walled, probe)) map.texels = reader.read<decltype(map.texels)>();
    }
    return maps;
}

}  // namespace

void appendCompactProbes(Bytes& bytes, const ProbeGrid& grid) {
    appendValue(bytes, grid.origin);
    appendValue(bytes, grid.spacing);
    for (const int count : grid.counts) appendNumber(bytes, size_t(count));
    for (size_t first = 0; first < grid.sh.size(); first += grid.probeCount())
        appendLayer(bytes, std::span(grid.sh).subspan(first, grid.probeCount()));
    appendNumber(bytes, grid.freeDistances.empty() ? 0 : 1);
    appendFreeDistances(bytes, grid.freeDistances);
    appendNumber(bytes, grid.keyLights.size());
    for (const KeyLight& light : grid.keyLights) appendKeyLight(bytes, light);
}

ProbeGrid readCompactProbes(FieldReader& reader, const std::vector<std::string>& lights) {
    ProbeGrid grid{reader.vector(), reader.real(), {}, lights};
    reader.require(grid.spacing > 0 && std::isnormal(grid.spacing));
    uint64_t values = 1 + lights.size();
    for (int& count : grid.counts) {
        count = int(reader.number(1, kMaxAtlasSide));
        values *= uint64_t(count);
    }
    // Even a dark probe has its mean.
    if (!reader.require(values <= reader.remaining() / sizeof(uint32_t))) return grid;
    grid.sh.reserve(size_t(values));
    for (size_t layer = 0; layer <= lights.size(); ++layer) readLayer(reader, grid.probeCount(), grid.sh);
    if (reader.flag()) grid.freeDistances = readFreeDistances(reader, grid.probeCount());
    const auto keyLights = reader.read<uint32_t>();
    for (uint32_t index = 0; index < keyLights && !reader.failed(); ++index)
        grid.keyLights.push_back(readKeyLight(reader, lights.size()));
    return grid;
}

}  // namespace bake
