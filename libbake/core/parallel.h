// The only door to TBB. Results must not depend on the thread count: let each index write its own output, seed by
// index, and reduce over blocks in index order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <vector>

namespace bake {

/// Calls `body(index)` for each index below `count`, in any order. An exception from `body` reaches the caller.
/// Each call should take some microseconds; for less, use parallelBlocks.
void parallelFor(size_t count, const std::function<void(size_t)>& body);

/// Calls `body(begin, end)` on [0, count) cut at the multiples of `blockSize`, whatever the thread count.
inline void parallelBlocks(size_t count, size_t blockSize, const std::function<void(size_t, size_t)>& body) {
    parallelFor((count + blockSize - 1) / blockSize,
                [&](size_t block) { body(block * blockSize, std::min(count, (block + 1) * blockSize)); });
}

/// What the calls of a parallel loop each made, in the order of their indices.
template <class Value>
std::vector<Value> joined(std::vector<std::vector<Value>> parts) {
    size_t count = 0;
    for (const std::vector<Value>& part : parts) count += part.size();
    std::vector<Value> all;
    all.reserve(count);
    for (std::vector<Value>& part : parts) std::move(part.begin(), part.end(), std::back_inserter(all));
    return all;
}

/// `count` zeros. The kernel takes longer to supply fresh pages than a decoder takes to fill them, so all threads ask.
template <class Value>
std::vector<Value> zerosInParallel(size_t count) {
    constexpr size_t kPage = 4096, kBlock = size_t{8} << 20;
    std::vector<Value> values;
    values.reserve(count);
    auto* bytes = reinterpret_cast<char*>(values.data());
    parallelBlocks(count * sizeof(Value), kBlock, [bytes](size_t begin, size_t end) {
        for (size_t at = begin; at < end; at += kPage) bytes[at] = 0;
    });
    values.resize(count);
    return values;
}

/// How many threads the parallel loops have.
int threadCount();

/// Runs `work` with exactly `threads` threads for its parallel loops and for Embree. 0 means one for each core.
void withThreads(int threads, const std::function<void()>& work);

}  // namespace bake
