#pragma once

#include "bake/format/probes.h"

namespace bake {

/// What one layer gives a probe.
struct ProbeLayer {
    uint32_t layer = 0;
    IrradianceSh ambient{};  ///< All but the direct part of key lights.
    IrradianceSh keyed{};    ///< That part.
};

struct TracedProbe {
    std::vector<ProbeLayer> layers;  ///< Only those that arrive, in rising order.
    bool buried = false;

    /// Adds it if it is not there.
    ProbeLayer& layerAt(uint32_t layer) {
        auto found = std::ranges::lower_bound(layers, layer, {}, &ProbeLayer::layer);
        if (found == layers.end() || found->layer != layer) found = layers.insert(found, {layer});
        return *found;
    }
};

}  // namespace bake
