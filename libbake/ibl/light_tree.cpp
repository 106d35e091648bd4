#include "bake/ibl/light_tree.h"

#include <cassert>

#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr size_t kMostLevels = 11;  // for leaves of 8192
constexpr float kAboveEveryCosine = 2;
/// No part of a node is further than this many of its sides from its centre of light, which may lie in a corner.
constexpr float kNodeReach = 1.5f;

[[gnu::always_inline]] inline SkyNode parentOf(const std::array<SkyNode, 4>& children) {
    // A node that is darker than this takes the middle of its children.
    constexpr float kLeastEnergy = 1e-30f;
    SkyNode node;
    for (const SkyNode& child : children) {
        node.solidAngle += child.solidAngle;
        node.energy += child.energy;
    }
    const float total = luminance(node.energy);
    const float inverse = 1 / std::max(total, kLeastEnergy);
    std::array<float, 4> shares{};
    for (size_t i = 0; i < 4; ++i) {
        shares[i] = total > kLeastEnergy ? luminance(children[i].energy) * inverse : 0.25f;
        node.direction += children[i].direction * shares[i];
    }
    node.direction = node.direction * (1 / length(node.direction));
    for (size_t i = 0; i < 4; ++i) {
        const Vec3 step = children[i].direction - node.direction;
        node.variance += (children[i].variance + dot(step, step) / 2) * shares[i];
    }
    return node;
}

/// The first `faces` faces of a level.
template <class Child>
Cube<SkyNode> merged(int size, int faces, const Child& childAt) {
    const size_t rows = size_t(faces) * size_t(size);
    Cube<SkyNode> level;
    level.size = size;
    level.texels = zerosInParallel<SkyNode>(rows * size_t(size));
    parallelFor(rows, [&](size_t row) {
        const int face = int(row) / size, y = int(row) % size;
        for (int x = 0; x < size; ++x) {
            level.at({face, x, y}) =
                parentOf({childAt({face, 2 * x, 2 * y}), childAt({face, 2 * x + 1, 2 * y}),
                          childAt({face, 2 * x, 2 * y + 1}), childAt({face, 2 * x + 1, 2 * y + 1})});
        }
    });
    return level;
}

/// For comparing cosines in place of angles. Past either end it gives a bound that every cosine lies within.
float cosineOf(float angle) {
    if (angle <= 0) return kAboveEveryCosine;
    return angle >= kPi ? -kAboveEveryCosine : std::cos(angle);
}

enum class Verdict { Drop, Take, Open };

/// The angle across the largest node at a depth.
float sideAt(size_t depth) { return 2 / float(LightTree::kRootSize << depth); }

/// Below this cosine with a patch's centre, a node is under the horizon of the whole patch.
float horizonFor(float radius, size_t depth) { return cosineOf(kPi / 2 + radius + kNodeReach * sideAt(depth)); }

}  // namespace

/// Charlie's ring rises from the horizon, and falls by e for every 1 / exponent of cosine above it.
class LightTree::CharlieJudge {
public:
    CharlieJudge(float exponent, Vec3 centre, float radius) : centre_(centre) {
        const float fall = 1 / exponent;
        // Above this cosine the weight has fallen by e^25, and not even a sun shows.
        const float faded = 25 * fall;
        // The largest sides of nodes at the horizon, and away from it.
        const float fine = std::min(2 * fall, 0.05f), coarse = std::min(4 * fall, 0.2f);
        for (size_t depth = 0; depth < kMostLevels; ++depth) {
            const float side = sideAt(depth), height = side > coarse ? kPi / 2 : 4 * side;
            Band& band = bands_[depth];
            band.lowest = horizonFor(radius, depth);
            band.openTo = side > fine ? cosineOf(kPi / 2 - radius - height) : -kAboveEveryCosine;
            band.highest = faded < 1 ? cosineOf(std::acos(faded) - radius - kNodeReach * side) : kAboveEveryCosine;
        }
    }

    Verdict operator()(const SkyNode& node, size_t depth) const {
        const float cosine = dot(node.direction, centre_);
        const Band& band = bands_[depth];
        if (cosine < band.lowest || cosine > band.highest) return Verdict::Drop;
        return cosine <= band.openTo ? Verdict::Open : Verdict::Take;
    }

private:
    /// Cosines with the patch's centre. Nodes from `lowest` to `highest` count, and those up to `openTo` are too large.
    struct Band {
        float lowest, openTo, highest;
    };

    Vec3 centre_;
    std::array<Band, kMostLevels> bands_;
};

LightTree::LightTree(const CubeMap* leaves, int size) : leaves_(leaves), shapes_(size, size) {
    const Grid<float> angles = texelSolidAngles(size);
    parallelFor(size_t(size), [&](size_t row) {
        const int y = int(row);
        for (int x = 0; x < size; ++x) {
            const Vec3 direction = cubeDirection({4, x, y}, size);
            shapes_.at(x, y) = {direction.x, -direction.y, direction.z, angles.at(x, y)};
        }
    });
    const int faces = leaves != nullptr ? 6 : 1;
    levels_.push_back(merged(size / 2, faces, [&](CubeTexel texel) { return leaf(texel); }));
    while (levels_.back().size > kRootSize) {
        const Cube<SkyNode>& finer = levels_.back();
        levels_.push_back(merged(finer.size / 2, faces, [&](CubeTexel texel) { return finer.at(texel); }));
    }
    std::ranges::reverse(levels_);
    assert(levels_.size() <= kMostLevels);
}

void LightTree::descend(const CharlieJudge& judge, size_t depth, CubeTexel parent, std::vector<SkyNode>& nodes) const {
    for (int i = 0; i < 4; ++i) {
        const CubeTexel texel{parent.face, 2 * parent.x + i % 2, 2 * parent.y + i / 2};
        if (depth == levels_.size()) {
            nodes.push_back(leaf(texel));
            continue;
        }
        const SkyNode node = branch(depth, texel);
        const Verdict verdict = judge(node, depth);
        if (verdict == Verdict::Take) nodes.push_back(node);
        if (verdict == Verdict::Open) descend(judge, depth + 1, texel, nodes);
    }
}

void LightTree::cutForCharlie(float exponent, Vec3 centre, float radius, std::vector<SkyNode>& nodes) const {
    nodes.clear();
    const CharlieJudge judge(exponent, centre, radius);
    // descend() starts from the parents of the roots, which are the quarters of the faces.
    for (int face = 0; face < 6; ++face) {
        for (int quarter = 0; quarter < 4; ++quarter) descend(judge, 0, {face, quarter % 2, quarter / 2}, nodes);
    }
}

}  // namespace bake
