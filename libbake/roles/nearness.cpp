#include "bake/roles/nearness.h"

namespace bake {
namespace {

/// A shadow is twice as long as its thing is high when the sun is at 27 degrees. As far from a lamp's foot, its light
/// has fallen to a tenth.
constexpr float kReachInHeights = 2;
constexpr float kPower = 1.5f;
/// A pole is thin and a lamp has no size, but both matter as far as they are high. This many of their sizes will do for
/// anything else that hangs over the ground.
constexpr float kMostHeightInSizes = 20;

}  // namespace

Nearness::Nearness(const Survey& survey) {
    std::vector<Thing> things;
    for (const uint32_t index : survey.detail.pieces) {
        const Region& piece = survey.pieces.all[index];
        things.push_back({piece.bounds, piece.bounds.size().y, kMostHeightInSizes * piece.size()});
    }
    for (const Light& light : survey.scene.lights) {
        if (light.type != LightType::Directional) things.push_back({{light.position, light.position}, 0, INFINITY});
    }
    count_ = things.size();
    if (survey.detail.vastArea > 0) evenNeed_ = float(std::sqrt(survey.detail.area / survey.detail.vastArea));
    if (things.empty()) return;
    tree_.resize(2 * count_ - 1);
    build(0, things);
}

void Nearness::build(size_t node, std::span<Thing> things) {
    Thing all;
    for (const Thing& thing : things) {
        all.bounds.add(thing.bounds.low);
        all.bounds.add(thing.bounds.high);
        all.ownHeight = std::max(all.ownHeight, thing.ownHeight);
        all.mostHeight = std::max(all.mostHeight, thing.mostHeight);
    }
    tree_[node] = all;
    if (things.size() == 1) return;
    const int axis = all.bounds.size().x > all.bounds.size().z ? 0 : 2;
    const size_t half = things.size() / 2;
    std::ranges::nth_element(things, things.begin() + ptrdiff_t(half), {},
                             [axis](const Thing& thing) { return thing.bounds.centre()[axis]; });
    build(node + 1, things.first(half));
    build(node + 2 * half, things.subspan(half));
}

/// `best` is the greatest reach over distance so far. No thing under a node has more than the node.
void Nearness::search(size_t node, size_t count, Vec3 place, float radius, float& best) const {
    const Thing& thing = tree_[node];
    const float height = std::min(std::max(thing.bounds.high.y - place.y, thing.ownHeight), thing.mostHeight);
    const float distance = length(max(max(thing.bounds.low - place, place - thing.bounds.high), Vec3{})) - radius;
    const float reach = kReachInHeights * height;
    const float ratio = distance > reach ? reach / distance : 1;
    if (ratio <= best) return;
    if (count == 1) {
        best = ratio;
        return;
    }
    search(node + 1, count / 2, place, radius, best);
    search(node + 2 * (count / 2), count - count / 2, place, radius, best);
}

float Nearness::needAt(Vec3 place, float radius, float least) const {
    float best = std::pow(least, 1 / kPower);
    if (count_ > 0) search(0, count_, place, radius, best);
    return std::max(std::pow(best, kPower), least);
}

}  // namespace bake
