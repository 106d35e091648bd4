#include "bake/ibl/sky_division.h"

namespace bake {
namespace {

/// GGX's weight at distance d changes over sqrt(d² + 4 alpha²), and a node's side may be this share of that. The error
/// that the node's variance does not mend grows as the third power of it.
constexpr float kFarShare = 0.4f;

/// The least squared chord between `direction` and any of `directions`.
float nearestChord2(const TileVectors& directions, Vec3 direction) {
    // Both loops are of a kind that the compiler does in vectors.
    std::array<float, kTileSamples> chords2;
    for (int lane = 0; lane < kTileSamples; ++lane) {
        const Vec3 chord = directions[lane] - direction;
        chords2[lane] = dot(chord, chord);
    }
    for (int half = kTileSamples / 2; half > 0; half /= 2) {
        for (int lane = 0; lane < half; ++lane) chords2[lane] = std::min(chords2[lane], chords2[lane + half]);
    }
    return chords2[0];
}

/// Appends the texels that `texel` covers in a cubemap that is `steps` times as fine.
void addParts(CubeTexel texel, int steps, std::vector<CubeTexel>& parts) {
    for (int y = 0; y < steps; ++y) {
        for (int x = 0; x < steps; ++x) parts.push_back({texel.face, texel.x * steps + x, texel.y * steps + y});
    }
}

}  // namespace

std::vector<CubeTexel> unlikeTiles(int size) {
    std::vector<CubeTexel> tiles;
    for (int y = 0; y < size / kKernelTileSide / 2; ++y) {
        for (int x = 0; x <= y; ++x) tiles.push_back({0, x, y});
    }
    return tiles;
}

// A tile on its face's diagonal is its own mirror image, so the turns alone reach all that are like it.
std::span<const CubeSymmetry> symmetriesOf(CubeTexel tile) {
    return tile.x == tile.y ? CubeSymmetry::turns() : CubeSymmetry::all();
}

TileVectors moved(const TileVectors& vectors, const CubeSymmetry& symmetry) {
    const Vec3 x = symmetry({1, 0, 0}), y = symmetry({0, 1, 0}), z = symmetry({0, 0, 1});
    TileVectors result;
    for (int lane = 0; lane < kTileSamples; ++lane)
        result.set(lane, x * vectors.x[lane] + y * vectors.y[lane] + z * vectors.z[lane]);
    return result;
}

void storeTile(const TileVectors& sums, const TileVectors& totals, CubeTexel tile, const CubeSymmetry& symmetry,
               CubeMap& cube) {
    const CubeSymmetry::Indices indexOf = symmetry.indices(cube.size);
    for (int lane = 0; lane < kTileSamples; ++lane)
        cube.texels[indexOf(texelOfTile(tile, lane))] = sums[lane] / totals.x[lane];
}

SkyDivision::SkyDivision(const LightTree& white, const DivisionRule& rule, const TileVectors& directions) {
    const float core = 4 * square(rule.alpha);
    std::vector<CubeTexel> undecided;
    for (int face = 0; face < 6; ++face) addParts({face, 0, 0}, LightTree::kRootSize, undecided);
    for (int size = LightTree::kRootSize; size <= rule.finestSize; size *= 2) {
        std::vector<CubeTexel> far, parts;
        for (const CubeTexel texel : undecided) {
            const SkyNode node = white.node(texel, size);
            const float chord2 = nearestChord2(directions, node.direction);
            // No part of a node is as far from its centre as the side that it would have in the middle of a face.
            const bool underHorizon = 1 - chord2 / 2 < -2 / float(size);
            if (underHorizon) continue;
            if (node.solidAngle <= std::min(square(kFarShare) * (chord2 + core), square(rule.largestSide))) {
                far.push_back(texel);
                whiteNodes_.push_back(node);
            } else {
                addParts(texel, size < rule.finestSize ? 2 : white.leafSize() / size, parts);
            }
        }
        far_.push_back({size, std::move(far)});
        undecided = std::move(parts);
    }
    near_ = std::move(undecided);
}

void SkyDivision::gatherFar(const LightTree& sky, const CubeSymmetry& symmetry, std::vector<SkyNode>& nodes) const {
    nodes.resize(whiteNodes_.size());
    SkyNode* next = nodes.data();
    for (const auto& [size, texels] : far_) {
        gather(sky.level(size), texels, symmetry, next);
        next += texels.size();
    }
}

}  // namespace bake
