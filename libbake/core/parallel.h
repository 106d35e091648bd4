// The only door to TBB. Results must not depend on the thread count: let each index write its own output, seed by
// index, and reduce over blocks in index order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

namespace bake {

/// Calls `body(index)` for each index below `count`, in any order. An exception from `body` reaches the caller.
/// Each call should take some microseconds; for less, use parallelBlocks.
void parallelFor(size_t count, const std::function<void(size_t)>& body);

/// Calls `body(begin, end)` on [0, count) cut at the multiples of `blockSize`, whatever the thread count.
inline void parallelBlocks(size_t count, size_t blockSize, const std::function<void(size_t, size_t)>& body) {
    parallelFor((count + blockSize - 1) / blockSize,
                [&](size_t block) { body(block * blockSize, std::min(count, (block + 1) * blockSize)); });
}

/// How many threads the parallel loops have.
int threadCount();

/// Runs `work` with exactly `threads` threads for its parallel loops and for Embree. 0 means one for each core.
void withThreads(int threads, const std::function<void()>& work);

}  // namespace bake
