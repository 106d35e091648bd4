#include "bake/ibl/light_tree.h"

#include <bit>

#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr int kRootSize = 4;

template <class Child>
Cube<SkyNode> merged(int size, const Child& childAt) {
    Cube<SkyNode> level(size);
    parallelFor(6 * size_t(size), [&](size_t row) {
        const int face = int(row) / size, y = int(row) % size;
        for (int x = 0; x < size; ++x) {
            SkyNode& node = level.at({face, x, y});
            std::array<SkyNode, 4> children;
            for (int i = 0; i < 4; ++i) {
                children[i] = childAt(CubeTexel{face, 2 * x + i % 2, 2 * y + i / 2});
                node.solidAngle += children[i].solidAngle, node.energy += children[i].energy;
            }
            const float total = luminance(node.energy);
            for (const SkyNode& child : children) {
                node.direction += child.direction * (total > 1e-30f ? luminance(child.energy) / total : 0.25f);
            }
            node.direction = normalize(node.direction);
        }
    });
    return level;
}

float cosineOf(float angle) { return angle <= 0 ? 2 : angle >= kPi ? -2 : std::cos(angle); }

/// What to do with the nodes of one level, by the cosine between a node and the patch's centre.
struct Rule {
    float dropBelow = -2, dropAbove = 2, openFrom = 2, openTo = 2;
};

/// `side` is the angle across the level's largest node.
Rule ruleFor(const Lobe& lobe, float radius, float side) {
    const float horizon = kPi / 2, slack = radius + 1.5f * side;
    Rule rule{cosineOf(horizon + slack)};
    if (lobe.kind == LobeKind::Ggx) {
        // The weight at distance d changes over sqrt(d² + 4 alpha²); a node may span a fixed share of that.
        constexpr float kShare = 0.25f, kLargestSide = 0.26f;
        const float reach = square(side / kShare) - 4 * square(lobe.alpha());
        if (reach > 0) rule.openFrom = cosineOf(radius + std::sqrt(reach));
        if (side > std::clamp(0.03f / lobe.alpha(), kLargestSide / 2, kLargestSide)) rule.openFrom = -2;
        return rule;
    }
    // Charlie's ring rises from the horizon, and falls by e for every 1 / exponent of cosine above it.
    const float fall = 1 / lobe.exponent();
    if (25 * fall < 1) rule.dropAbove = cosineOf(horizon - std::asin(25 * fall) - slack);
    const float detail = std::min(fall, 0.25f), height = side > 4 * detail ? horizon : 5 * side;
    if (side > 0.3f * detail) {
        rule.openFrom = rule.dropBelow, rule.openTo = cosineOf(horizon - radius - std::max(height, 2 * fall));
    }
    return rule;
}

}  // namespace

struct LightTree::Walk {
    Vec3 centre;
    std::array<Rule, 16> rules;
    std::vector<SkyNode>& nodes;
};

LightTree::LightTree(const CubeMap& leaves) : leaves_(leaves), leafAngles_(texelSolidAngles(leaves.size)) {
    levels_.push_back(merged(leaves.size / 2, [&](CubeTexel texel) { return leaf(texel); }));
    while (levels_.back().size > kRootSize) {
        levels_.push_back(merged(levels_.back().size / 2, [&](CubeTexel texel) { return levels_.back().at(texel); }));
    }
    std::ranges::reverse(levels_);
}

SkyNode LightTree::leaf(CubeTexel texel) const {
    const float angle = leafAngles_.at(texel.x, texel.y);
    return {cubeDirection(texel, leaves_.size), angle, leaves_.at(texel) * angle};
}

const Cube<SkyNode>& LightTree::level(int size) const { return levels_[std::countr_zero(unsigned(size / kRootSize))]; }

void LightTree::descend(const Walk& walk, size_t depth, CubeTexel parent) const {
    const Rule rule = walk.rules[depth];
    for (int i = 0; i < 4; ++i) {
        const CubeTexel texel{parent.face, 2 * parent.x + i % 2, 2 * parent.y + i / 2};
        if (depth == levels_.size()) {
            walk.nodes.push_back(leaf(texel));
            continue;
        }
        const SkyNode& node = levels_[depth].at(texel);
        const float cosine = dot(node.direction, walk.centre);
        if (cosine < rule.dropBelow || cosine > rule.dropAbove) continue;
        if (cosine >= rule.openFrom && cosine <= rule.openTo) {
            descend(walk, depth + 1, texel);
        } else {
            walk.nodes.push_back(node);
        }
    }
}

void LightTree::cut(const Lobe& lobe, Vec3 centre, float radius, std::vector<SkyNode>& nodes) const {
    nodes.clear();
    Walk walk{centre, {}, nodes};
    for (size_t depth = 0; depth < levels_.size(); ++depth) {
        walk.rules[depth] = ruleFor(lobe, radius, 2 / float(levels_[depth].size));
    }
    for (int root = 0; root < 24; ++root) descend(walk, 0, {root / 4, root % 2, root / 2 % 2});
}

}  // namespace bake
