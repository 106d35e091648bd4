// Keeping an IrradianceSh from ringing below zero.
#pragma once

#include "bake/format/probes.h"

namespace bake {

/// Damps the first and second bands just enough that no normal gets negative light. The mean stays as it is.
IrradianceSh windowed(const IrradianceSh& sh);

}  // namespace bake
