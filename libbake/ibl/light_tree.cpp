#include "bake/ibl/light_tree.h"

#include <bit>

#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr int kRootSize = 4;
constexpr size_t kMostLevels = 11;  // for leaves of 8192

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
            const auto shareOf = [&](const SkyNode& child) {
                return total > 1e-30f ? luminance(child.energy) / total : 0.25f;
            };
            for (const SkyNode& child : children) node.direction += child.direction * shareOf(child);
            node.direction = normalize(node.direction);
            for (const SkyNode& child : children) {
                const Vec3 step = child.direction - node.direction;
                node.variance += (child.variance + dot(step, step) / 2) * shareOf(child);
            }
        }
    });
    return level;
}

float cosineOf(float angle) { return angle <= 0 ? 2 : angle >= kPi ? -2 : std::cos(angle); }

enum class Verdict { Drop, Take, Open };

/// The angle across the largest node at a depth.
float sideAt(size_t depth) { return 2 / float(kRootSize << depth); }

/// Below this cosine with a patch's centre, a node is under the horizon of the whole patch.
float horizonFor(float radius, size_t depth) { return cosineOf(kPi / 2 + radius + 1.5f * sideAt(depth)); }

/// GGX's weight at distance d changes over sqrt(d² + 4 alpha²), and a node may span a fixed share of that.
class GgxJudge {
public:
    GgxJudge(float alpha, Vec3 centre, float radius)
        : centre_(centre),
          radius_(radius),
          core_(4 * square(alpha)),
          largest_(square(std::clamp(0.03f / alpha, 0.13f, 0.26f))) {
        for (size_t depth = 0; depth < kMostLevels; ++depth) horizons_[depth] = horizonFor(radius, depth);
    }

    Verdict operator()(const SkyNode& node, size_t depth) const {
        const float cosine = dot(node.direction, centre_), reach2 = node.solidAngle / square(kShare) - core_;
        if (cosine < horizons_[depth]) return Verdict::Drop;
        const bool near = reach2 > 0 && 2 - 2 * cosine < square(radius_ + std::sqrt(reach2));
        return near || node.solidAngle > largest_ ? Verdict::Open : Verdict::Take;
    }

private:
    static constexpr float kShare = 0.48f;

    Vec3 centre_;
    float radius_, core_;
    float largest_;  ///< A solid angle. It keeps the kink at the horizon sharp, which matters more the wider the lobe.
    std::array<float, kMostLevels> horizons_;
};

/// Charlie's ring rises from the horizon, and falls by e for every 1 / exponent of cosine above it.
class CharlieJudge {
public:
    CharlieJudge(float exponent, Vec3 centre, float radius) : centre_(centre) {
        const float fall = 1 / exponent;
        // The largest sides of nodes at the horizon, and away from it.
        const float fine = std::min(2 * fall, 0.05f), coarse = std::min(4 * fall, 0.2f);
        for (size_t depth = 0; depth < kMostLevels; ++depth) {
            const float side = sideAt(depth), height = side > coarse ? kPi / 2 : 4 * side;
            bands_[depth] = {horizonFor(radius, depth), side > fine ? cosineOf(kPi / 2 - radius - height) : -2,
                             25 * fall < 1 ? cosineOf(std::acos(25 * fall) - radius - 1.5f * side) : 2};
        }
    }

    Verdict operator()(const SkyNode& node, size_t depth) const {
        const float cosine = dot(node.direction, centre_);
        const Band& band = bands_[depth];
        return cosine < band.lowest || cosine > band.highest ? Verdict::Drop
               : cosine <= band.openTo                       ? Verdict::Open
                                                             : Verdict::Take;
    }

private:
    /// Cosines with the patch's centre.
    struct Band {
        float lowest, openTo, highest;
    };

    Vec3 centre_;
    std::array<Band, kMostLevels> bands_;
};

}  // namespace

LightTree::LightTree(const CubeMap* leaves, int size) : leaves_(leaves), shapes_(size, size) {
    const Grid<float> angles = texelSolidAngles(size);
    for (int y = 0; y < size; ++y) {
        for (int x = 0; x < size; ++x) {
            const Vec3 direction = cubeDirection({4, x, y}, size);
            shapes_.at(x, y) = {direction.x, -direction.y, direction.z, angles.at(x, y)};
        }
    }
    levels_.push_back(merged(size / 2, [&](CubeTexel texel) { return leaf(texel); }));
    while (levels_.back().size > kRootSize) {
        levels_.push_back(merged(levels_.back().size / 2, [&](CubeTexel texel) { return levels_.back().at(texel); }));
    }
    std::ranges::reverse(levels_);
}

inline SkyNode LightTree::leaf(CubeTexel texel) const {
    const Vec4 shape = shapes_.at(texel.x, texel.y);
    return {cubePoint(texel.face, shape.x, shape.y, shape.z), shape.w,
            (leaves_ != nullptr ? leaves_->at(texel) : Vec3{1, 1, 1}) * shape.w};
}

const Cube<SkyNode>& LightTree::level(int size) const { return levels_[std::countr_zero(unsigned(size / kRootSize))]; }

template <class Judge>
void LightTree::descend(const Judge& judge, size_t depth, CubeTexel parent, std::vector<SkyNode>& nodes) const {
    for (int i = 0; i < 4; ++i) {
        const CubeTexel texel{parent.face, 2 * parent.x + i % 2, 2 * parent.y + i / 2};
        if (depth == levels_.size()) {
            nodes.push_back(leaf(texel));
            continue;
        }
        const SkyNode& node = levels_[depth].at(texel);
        const Verdict verdict = judge(node, depth);
        if (verdict == Verdict::Take) nodes.push_back(node);
        if (verdict == Verdict::Open) descend(judge, depth + 1, texel, nodes);
    }
}

void LightTree::cut(const Lobe& lobe, Vec3 centre, float radius, std::vector<SkyNode>& nodes) const {
    nodes.clear();
    const auto walk = [&](const auto& judge) {
        for (int root = 0; root < 24; ++root) descend(judge, 0, {root / 4, root % 2, root / 2 % 2}, nodes);
    };
    lobe.kind == LobeKind::Ggx ? walk(GgxJudge(lobe.alpha(), centre, radius))
                               : walk(CharlieJudge(lobe.exponent(), centre, radius));
}

}  // namespace bake
