// A few boxes around a list of patches, for leaving out those that a light cannot reach.
#pragma once

#include "bake/transport/patch.h"

namespace bake {

class PatchTree {
public:
    explicit PatchTree(std::span<const Patch> patches);

    /// Around the origins of all their points.
    const Box& bounds() const { return nodes_[0].bounds; }

    /// Sets `hidden`, which has an entry for each patch, where the source surely gives it nothing. Returns their
    /// number.
    size_t findHidden(const LightSource& source, std::span<uint8_t> hidden) const;

private:
    struct Node {
        Box bounds;
        size_t first = 0, end = 0;  ///< In `order_`.
        size_t next = 0;            ///< The node after it and all of its children, which follow it directly.
    };

    void addNode(std::span<const Box> boxes, size_t first, size_t end);

    std::vector<Node> nodes_;
    std::vector<size_t> order_;
};

}  // namespace bake
