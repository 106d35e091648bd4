#include "bake/transport/patch_tree.h"

#include <numeric>

namespace bake {
namespace {

/// Testing a box costs about as much as the shadow rays of five patches, so smaller groups than this stay whole.
constexpr size_t kLeastToSplit = 32;

}  // namespace

PatchTree::PatchTree(std::span<const Patch> patches) : order_(patches.size()) {
    std::vector<Box> boxes(patches.size());
    for (size_t i = 0; i < patches.size(); ++i) {
        for (const ShadingPoint& point : patches[i].points) boxes[i].add(point.origin);
    }
    std::iota(order_.begin(), order_.end(), 0);
    addNode(boxes, 0, boxes.size());
}

/// It splits space in the middle, and not the list, so that patches of far-apart charts are soon parted.
void PatchTree::addNode(std::span<const Box> boxes, size_t first, size_t end) {
    const std::span<size_t> own = std::span(order_).subspan(first, end - first);
    Box bounds;
    for (const size_t patch : own) {
        bounds.add(boxes[patch].low);
        bounds.add(boxes[patch].high);
    }
    const size_t node = nodes_.size();
    nodes_.push_back({bounds, first, end});
    if (own.size() >= kLeastToSplit) {
        const Vec3 size = bounds.size();
        const int axis = size.x == maxComponent(size) ? 0 : size.y == maxComponent(size) ? 1 : 2;
        const auto isLow = [&](size_t patch) { return boxes[patch].centre()[axis] < bounds.centre()[axis]; };
        const size_t middle = end - std::ranges::partition(own, isLow).size();
        if (middle != first && middle != end) {
            addNode(boxes, first, middle);
            addNode(boxes, middle, end);
        }
    }
    nodes_[node].next = nodes_.size();
}

size_t PatchTree::findHidden(const LightSource& source, std::span<uint8_t> hidden) const {
    std::ranges::fill(hidden, 0);
    size_t count = 0;
    for (size_t index = 0; index < nodes_.size();) {
        const Node& node = nodes_[index];
        if (node.first == node.end || !source.isHiddenFrom(node.bounds)) {
            ++index;
            continue;
        }
        for (size_t i = node.first; i < node.end; ++i) hidden[order_[i]] = 1;
        count += node.end - node.first;
        index = node.next;
    }
    return count;
}

}  // namespace bake
