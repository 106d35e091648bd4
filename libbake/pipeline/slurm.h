// Runs a plan on a cluster whose nodes see the same files.
#pragma once

#include "bake/pipeline/plan.h"

namespace bake {

/// Submits the stale jobs as job arrays with dependencies, waits for them, and tells Ninja of those that succeeded.
/// A scene's shards are kept until its merge succeeds, so another run resumes. `options` go to each sbatch.
/// Returns what the jobs printed.
std::string bakeOnSlurm(std::span<const Job> jobs, const Path& output, const std::vector<std::string>& options);

}  // namespace bake
