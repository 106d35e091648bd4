// Runs a plan on a cluster whose nodes see the same files.
#pragma once

#include "bake/pipeline/plan.h"

namespace bake {

/// Submits the stale jobs, waits, and returns what they printed, and the id and state of each that left no result.
/// If a submission is refused or the wait is stopped, it cancels what it has submitted and throws an Error that names
/// it.
std::string bakeOnSlurm(std::span<const Job> jobs, const Path& output, const std::vector<std::string>& options);

/// Cancels the jobs of a run that was killed while it waited, and waits for them to end, so that they write nothing
/// more.
void cancelAbandonedJobs(const Path& output, Journal& journal);

}  // namespace bake
