// What tracing finds, before any filtering. A shard is a part of it.
#pragma once

#include "bake/lightmap/packed_planes.h"
#include "bake/probes/traced_probe.h"
#include "bake/scene/surface_point.h"

namespace bake {

struct TracedTexel {
    SurfacePoint point;  ///< Stands for the texel when it is compared with its neighbours.
    uint32_t chart = 0;
    uint8_t cell = 0;       ///< In its tile.
    uint8_t backShare = 0;  ///< What Gatherer::gather() returned, in 255ths.
    uint8_t moved = 0;      ///< 1 if its centre is buried, and it holds the light of the part that is not.
    /// A bit for the texel to its right, and one for that below: it lies in the same tile and chart, and is in sight.
    uint8_t openWays = 0;

    bool isOpenAlong(int axis) const { return (openWays >> axis & 1) != 0; }
    /// Half of its rays met back faces, so it likely lies under something.
    bool isLikelyBuried() const { return backShare >= 128; }
};

/// One layer's light on one tile. The channels of a shadowmask are grey layers, numbered on after those of light.
/// Its planes are the channels that are exact, then as many that have noise, and last
/// the error that the luminance of those seems to have.
struct TracedLayer {
    uint32_t layer = 0;
    PackedPlanes planes;

    size_t channels() const { return planes.peaks.size() / 2; }
    size_t exactPlane(size_t channel) const { return channel; }
    size_t noisyPlane(size_t channel) const { return channels() + channel; }
    size_t noisePlane() const { return 2 * channels(); }
};

struct TracedTile {
    std::vector<TracedTexel> texels;
    std::vector<TracedLayer> layers;  ///< Only those that arrive, in rising order.
};

/// Takes tiles and probes by a hash of their numbers, which spreads the hard parts of a scene evenly.
struct Shard {
    size_t index = 0, count = 1;

    bool owns(size_t item) const { return mixBits(item) % count == index; }
};

/// Tiles and probes of other shards are empty.
struct TracedLight {
    std::vector<TracedTile> tiles;  ///< As a TileGrid numbers them.
    std::vector<TracedProbe> probes;
};

}  // namespace bake
