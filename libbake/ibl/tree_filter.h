// The `tree` method: every source texel is summed, near ones singly and far ones in groups, as an n-body code does.
#pragma once

#include "bake/ibl/light_tree.h"

namespace bake {

class TreeFilter {
public:
    /// `source` has a side that is a power of two, at least 16, and must outlive the filter.
    explicit TreeFilter(const CubeMap& source)
        : source_(source), tree_(source), white_(LightTree::white(source.size)) {}

    /// A cubemap of `size`, each texel the mean over it of the source blurred by `lobe`.
    CubeMap apply(const Lobe& lobe, int size) const;

    const LightTree& tree() const { return tree_; }

private:
    /// As apply(), for a lobe that the source's texels resolve.
    CubeMap blur(const Lobe& lobe, int size) const;

    const CubeMap& source_;
    LightTree tree_, white_;
};

}  // namespace bake
