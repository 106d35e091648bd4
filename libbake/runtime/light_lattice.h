// Baked light that varies across one large thing that moves, with no graphics API.
#pragma once

#include "bake/format/matrix.h"
#include "bake/runtime/probe_lighting.h"

namespace bake {

/// A small lattice in a thing's own space, which moves with it. The shader reads it for each vertex or pixel.
///
/// A node is not lit where it stands, which may be in the next room, but at its anchor: the nearest place on the
/// thing, or just inside it. So light arrives only as lightObject() would give it to some part of the thing.
struct LightLattice {
    static constexpr int kMostNodes = 12;  ///< Along one axis.

    struct Anchor {
        uint32_t node = 0;  ///< x runs fastest, then y.
        Vec3 place;
    };

    Box bounds;  ///< From the first node to the last.
    std::array<int, 3> counts{1, 1, 1};
    std::vector<Anchor> anchors;  ///< For the nodes that a point of the surface reads.

    size_t nodeCount() const { return size_t(counts[0]) * size_t(counts[1]) * size_t(counts[2]); }
    /// Between neighbouring nodes; 0 along an axis that has one.
    Vec3 cell() const;
    /// Of the ball over which a node's shadows are averaged, so that they do not flash from node to node.
    float shadowRadius(const Mat4& worldFromObject) const {
        return length(transformDirection(worldFromObject, cell())) / 3;
    }
    /// The scale and the offset that bake_volumeLight() takes: its place is position * scale + offset.
    std::array<Vec3, 2> placeFromObject() const;
};

/// For a list of counter-clockwise triangles, three indices each. `spacing` is in their units; half that of the probes
/// loses nothing. It takes anchors times triangles steps, so make it once, from a coarse level of detail. Throws an
/// Error if there is no triangle, or an index has no position.
LightLattice fitLightLattice(std::span<const Vec3> positions, std::span<const uint32_t> indices, float spacing);

/// The texture has this many RGBA texels for each node, in slabs that follow each other along z.
constexpr size_t kLightVolumeSlabs = 6;

/// Fills `texels`, which has kLightVolumeSlabs for each node, and returns what they are to be multiplied by.
/// `colors` are as for lightObject(). It allocates nothing.
float lightLattice(const LightLattice& lattice, const ProbeGrid& grid, const Mat4& worldFromObject,
                   std::span<const Vec3> colors, std::span<Vec4> texels);

}  // namespace bake
