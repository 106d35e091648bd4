// Turns the lists by light into the list by texel that a device draws.
#pragma once

#include "bake/format/directions.h"
#include "bake/format/receivers.h"
#include "bake/pack/trim.h"

namespace bake {

/// Fills in `records` and `batches` from a layer for each of the receivers' lights. Texels with a rare set of lights
/// join a commoner one, with zero in the spare slots, where a draw call would cost more than the spare records.
/// `directions` gets one for each record, if the layers have any. Each layer is freed as the records grow.
void buildBatches(std::vector<SparseLayer> layers, Receivers& receivers, std::vector<DirectionRecord>& directions);

}  // namespace bake
