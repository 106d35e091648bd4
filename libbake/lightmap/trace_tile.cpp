#include "bake/lightmap/trace_tile.h"

#include "bake/lightmap/direct.h"

namespace bake {
namespace {

/// A tile takes another round while its texels' noise, before filtering, is above this share of their light.
constexpr float kToleratedNoise = 0.2f;

/// A texel's points, less those that a wall parts from the rest: one value cannot serve both of its sides.
struct Patched {
    std::array<ShadingPoint, kMostTexelPoints> points;
    size_t count = 0;
    int first = 0;
    Foothold foothold;
};

Patched chooseSide(const Lighting& lighting, Gatherer& gatherer, const TexelPoints& texel) {
    std::array<Foothold, kMostTexelPoints> at;
    for (int i = 0; i < texel.count; ++i) at[i] = footholdAt(lighting.scene, texel.points[i]);
    const auto sees = [&](int a, int b) { return a == b || lighting.obstacles.inSight(at[a], at[b]); };
    // A wall through a whole texel parts its corners too.
    const bool whole = texel.count == kMostTexelPoints && sees(1, 3) && sees(2, 4);
    Patched side;
    int beyond = 1;
    while (!whole && beyond < texel.count && sees(0, beyond)) ++beyond;
    const bool parted = !whole && beyond < texel.count;
    if (parted) {
        const auto backShare = [&](int i) { return gatherer.backShareAt({at[i].position, at[i].normal}); };
        if (backShare(0) - backShare(beyond) > 0.3f) side.first = beyond;
    }
    side.foothold = at[side.first];
    for (int i = 0; i < texel.count; ++i) {
        if (!parted || sees(side.first, i)) side.points[side.count++] = lighting.shadingPoint(texel.points[i], at[i]);
    }
    for (ShadingPoint& point : side.points) point.weight = 1 / float(side.count);
    return side;
}

/// The R2 sequence along a Hilbert curve through the atlas: neighbouring texels turn their lattices so as to fill each
/// other's gaps, and their errors cancel in the filter. Straight rows would beat with the lattice, and draw ripples.
Vec2 shiftOf(const TexelPoints& texel, int round) {
    uint32_t index = 0;
    for (uint32_t x = uint32_t(texel.x), y = uint32_t(texel.y), bit = 1 << 14; bit > 0; bit /= 2) {
        const bool right = (x & bit) != 0, low = (y & bit) != 0;
        index = 4 * index + (right ? (low ? 2 : 3) : low ? 1 : 0);
        if (!low && right) x = ~x, y = ~y;
        if (!low) std::swap(x, y);
    }
    const auto r = uint32_t(round);
    return {unitFloat(index * 0xc13fa9a9u + r * 0x9e3779b9u), unitFloat(index * 0x91e10da5u + r * 0x6a09e667u)};
}

float noiseOf(const PatchLight& light) { return std::abs(luminance(light.halves[0] - light.halves[1])) / 2; }

/// Compares each texel's noise with the mean light of the texels that follow it in its chart, since a texel whose rays
/// all missed a window shows neither noise nor light.
bool isNoisy(std::span<const TracedTexel> texels, std::span<const PatchLight> light) {
    const size_t layers = light.size() / texels.size();
    float relative = 0, noise = 0, total = 0, run = 0;
    for (size_t i = 0; i < texels.size(); ++i) {
        PatchLight sum;
        for (const PatchLight& part : light.subspan(i * layers, layers)) {
            sum.sharp += part.sharp, sum.halves[0] += part.halves[0], sum.halves[1] += part.halves[1];
        }
        if (texels[i].backShare < 128) noise += noiseOf(sum), total += luminance(sum.total());
        if (++run < kTileSize && i + 1 < texels.size()) continue;
        relative += total > 0 ? run * noise / total : 0;
        noise = total = run = 0;
    }
    return relative > kToleratedNoise * float(texels.size());
}

void pack(std::span<const PatchLight> light, TracedTile& tile) {
    for (size_t i = 0; i < light.size(); ++i) {
        if (light[i].total() == Vec3{}) continue;
        std::vector<TexelLight>& layer = tile.layers[i % tile.layers.size()];
        layer.resize(tile.texels.size());
        layer[i / tile.layers.size()] = {PackedColor(light[i].sharp),
                                         PackedColor((light[i].halves[0] + light[i].halves[1]) * 0.5f),
                                         uint16_t(std::bit_cast<uint32_t>(noiseOf(light[i])) >> 16)};
    }
}

}  // namespace

TracedTile traceTile(const Transport& transport, std::span<const TexelPoints> texels, uint64_t seed) {
    if (texels.empty()) return {};
    const Lighting& lighting = transport.lighting;
    const size_t layers = lighting.layers.count();
    Gatherer gatherer(lighting, transport.surfels, transport.hotSpots);
    TracedTile tile{{}, std::vector<std::vector<TexelLight>>(layers)};
    std::vector<Patched> sides(texels.size());
    std::vector<Patch> patches;
    std::vector<uint32_t> own(texels.size(), kNoSurfel);
    for (size_t i = 0; i < texels.size(); ++i) {
        const Patched& side = sides[i] = chooseSide(lighting, gatherer, texels[i]);
        const SurfacePoint& point = texels[i].points[side.first];
        patches.emplace_back(side.points.data(), side.count);
        tile.texels.push_back(
            {point, texels[i].chart, uint16_t(texels[i].x), uint16_t(texels[i].y), 0, side.first != 0});
        if (transport.surfels != nullptr) own[i] = transport.surfels->find(point.surface, side.foothold);
    }
    std::vector<PatchLight> direct(texels.size() * layers), gathered = direct, light = direct;
    addDirectLight(lighting, patches, DirectUse::Texels, seed, direct);

    std::vector<Vec4> bounce(transport.bounced != nullptr ? transport.bounced->stride() : 0);
    for (int round = 0; round < transport.settings.mostRounds && (round == 0 || isNoisy(tile.texels, light)); ++round) {
        for (size_t i = 0; i < 2 * texels.size(); ++i) {
            const size_t texel = i / 2, half = i % 2;
            const RaySet set{uint32_t(std::max(transport.settings.samples, 2)), uint32_t(half), 2,
                             shiftOf(texels[texel], round)};
            const Gathered& seen = gatherer.gather(patches[texel], set, own[texel]);
            PatchLight* sums = &gathered[texel * layers];
            if (round == 0) tile.texels[texel].backShare += uint16_t(seen.backShare * 127.5f);
            for (const Arrival& arrival : seen.arrivals) sums[arrival.layer].halves[half] += arrival.value;
            if (seen.links.empty()) continue;
            sumLinks(seen.links, *transport.bounced, bounce);
            for (size_t layer = 0; layer < layers; ++layer) sums[layer].halves[half] += bounce[layer].xyz();
        }
        const float share = 1 / float(round + 1);
        for (size_t i = 0; i < light.size(); ++i) {
            light[i] = {direct[i].sharp,
                        {direct[i].halves[0] + gathered[i].halves[0] * share,
                         direct[i].halves[1] + gathered[i].halves[1] * share}};
        }
    }
    pack(light, tile);
    return tile;
}

}  // namespace bake
