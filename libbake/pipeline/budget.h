// Holds what a bake ships to its project's budget.
#pragma once

#include "bake/pipeline/plan.h"

namespace bake {

/// Fills in the outcome's `overBudget` and `warnings`, from its `bytes`, `lightsOnATexel` and `costs`.
///
/// Release 0.1.0 trimmed each dynamic light to 98% of its energy unless it was told otherwise. A scene that is past its
/// budget only because it now keeps all that can be seen gets a warning, not a failure.
void holdToBudget(const Asset& asset, const Path& output, AssetOutcome& outcome);

}  // namespace bake
