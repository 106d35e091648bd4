// Projecting light onto IrradianceSh.
#pragma once

#include "bake/format/probes.h"

namespace bake {

/// Adds light that arrives from the unit vector `toLight`. `energy` is its radiance times its solid angle.
void addToSh(IrradianceSh& sh, Vec3 toLight, Vec3 energy);

/// Damps the first and second bands just enough that no normal gets negative light. The mean stays as it is.
IrradianceSh windowed(const IrradianceSh& sh);

}  // namespace bake
