// Makes what is to be packed small enough for a page.
#pragma once

#include "bake/atlas/pack.h"
#include "bake/core/journal.h"

namespace bake {

struct PageFit {
    int pageSize = 0;
    float texelsPerMetre = 0;
    Spacing spacing;

    /// The longest side that a chart may have, in its own unit.
    float longestChart() const;
};

/// Cuts charts that are longer than a page between their triangles. One with a single triangle that is too long loses
/// density instead, with a warning.
std::vector<Chart> cutToPages(const Scene& scene, std::vector<Chart> charts, const PageFit& fit, Journal& journal);

/// Takes out the instances that are larger than a page, with a warning, so that each gets charts of its own.
void unshareOversized(const Scene& scene, std::vector<InstancedMesh>& meshes, const PageFit& fit, Journal& journal);

}  // namespace bake
