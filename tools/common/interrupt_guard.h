#pragma once

#include <csignal>
#include <thread>

#include "bake/core/output_set.h"

namespace bake {

/// While it lives, Ctrl-C, SIGTERM and SIGHUP first let a commit finish or delete what is staged, wait for child
/// processes to end, and then end the process as they would have. One may exist at a time.
class InterruptGuard {
public:
    explicit InterruptGuard(OutputSet& outputs);
    ~InterruptGuard();
    InterruptGuard(const InterruptGuard&) = delete;
    InterruptGuard& operator=(const InterruptGuard&) = delete;

private:
    std::thread watcher_;
};

}  // namespace bake
