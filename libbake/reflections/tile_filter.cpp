#include "bake/reflections/tile_filter.h"

#include <cassert>
#include <numeric>
#include <utility>

#include "bake/core/parallel.h"
#include "bake/format/octahedral.h"
#include "bake/reflections/capture.h"

namespace bake {
namespace {

constexpr uint32_t kMapTexels = kReflectionMapSide * kReflectionMapSide;

/// The place in the map of a texel of a tile. Past an edge of the map lies the same edge, mirrored about its middle.
Vec2 placeInMap(int x, int y, int side) {
    const Vec2 inTile{(float(x) + 0.5f) / float(side), (float(y) + 0.5f) / float(side)};
    Vec2 place = (inTile - Vec2{kReflectionBorder, kReflectionBorder}) / (1 - 2 * kReflectionBorder);
    if (place.x < 0 || place.x > 1) place = {place.x < 0 ? -place.x : 2 - place.x, 1 - place.y};
    if (place.y < 0 || place.y > 1) place = {1 - place.x, place.y < 0 ? -place.y : 2 - place.y};
    return place;
}

}  // namespace

TileFilter::TileFilter() {
    // A texel at p on the octahedron has the solid angle (2 / side)^2 / |p|^3, and 1 / |p| is its direction's L1 norm.
    for (int y = 0; y < kReflectionMapSide; ++y) {
        for (int x = 0; x < kReflectionMapSide; ++x) {
            const Vec3 direction = decodeOctahedral(Vec2{float(x) + 0.5f, float(y) + 0.5f} / kReflectionMapSide);
            const float norm = dot(abs(direction), {1, 1, 1});
            nodes_.push_back({direction, norm * norm * norm * 4 / kMapTexels});
        }
    }
    for (uint32_t side = kReflectionMapSide; side % 2 == 0; side /= 2) {
        const uint32_t first = std::exchange(firstRoot_, uint32_t(nodes_.size()));
        for (uint32_t index = 0; index < side * side / 4; ++index) {
            const uint32_t corner = first + index / (side / 2) * 2 * side + index % (side / 2) * 2;
            Node node{.children = {corner, corner + 1, corner + side, corner + side + 1}};
            for (const uint32_t child : node.children) {
                node.direction += nodes_[child].direction * nodes_[child].solidAngle;
                node.solidAngle += nodes_[child].solidAngle;
            }
            node.direction = normalize(node.direction);
            nodes_.push_back(node);
        }
    }
    for (int mip = 0; mip < kReflectionMips; ++mip) {
        const int side = kReflectionTileSide >> mip;
        const float alpha = square(roughnessOfReflectionMip(mip));
        Grid<std::vector<Tap>>& taps = taps_[size_t(mip)];
        taps = {side, side};
        parallelFor(size_t(side), [&](size_t y) {
            for (int x = 0; x < side; ++x) {
                const Vec2 place = placeInMap(x, int(y), side);
                const Vec2 texel = place * kReflectionMapSide;
                const Tap same{uint32_t(texel.y) * kReflectionMapSide + uint32_t(texel.x), 1};
                taps.at(x, int(y)) = mip == 0 ? std::vector{same} : tapsAround(decodeOctahedral(place), alpha);
            }
        });
    }
}

// With n = v = r and c = n.l, GGX weights a direction by max(c, 0) / ((1 + a^2) / 2 - c (1 - a^2) / 2)^2. That changes
// over an angle of about sqrt(d^2 + 4 a^2) at the angle d from its peak, so a square that is small beside this counts
// as one direction.
std::vector<TileFilter::Tap> TileFilter::tapsAround(Vec3 direction, float alpha) const {
    constexpr float kSmall = 0.3f;
    std::vector<uint32_t> open(nodes_.size() - firstRoot_);
    std::iota(open.begin(), open.end(), firstRoot_);
    std::vector<Tap> taps;
    float total = 0;
    while (!open.empty()) {
        const uint32_t index = open.back();
        open.pop_back();
        const Node& node = nodes_[index];
        const float cosine = dot(node.direction, direction);
        if (index >= kMapTexels && node.solidAngle > square(kSmall) * (2 - 2 * cosine + 4 * square(alpha))) {
            open.insert(open.end(), node.children.begin(), node.children.end());
        } else if (cosine > 0) {
            const float weight = node.solidAngle * cosine / square(1 + square(alpha) - cosine * (1 - square(alpha)));
            taps.push_back({index, weight});
            total += weight;
        }
    }
    for (Tap& tap : taps) tap.weight /= total;
    return taps;
}

TileMips TileFilter::filter(const Image& map) const {
    assert(map.pixels.size() == kMapTexels);
    std::vector<Vec3> means = map.pixels;
    means.resize(nodes_.size());
    for (size_t index = kMapTexels; index < nodes_.size(); ++index) {
        for (const uint32_t child : nodes_[index].children)
            means[index] += means[child] * (nodes_[child].solidAngle / nodes_[index].solidAngle);
    }
    TileMips mips;
    for (size_t mip = 0; mip < mips.size(); ++mip) {
        mips[mip] = mapPixels(taps_[mip], [&](const auto& taps) {
            Vec3 sum;
            for (const Tap& tap : taps) sum += means[tap.node] * tap.weight;
            return sum;
        });
    }
    return mips;
}

AmbientCube TileFilter::irradianceOf(const Image& map) const {
    AmbientCube cube{};
    for (size_t index = 0; index < kMapTexels; ++index)
        addToCube(cube, nodes_[index].direction, map.pixels[index] * (nodes_[index].solidAngle / kPi));
    return cube;
}

}  // namespace bake
