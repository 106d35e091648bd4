#include "bake/core/parallel.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace bake {

void parallelFor(size_t count, const std::function<void(size_t)>& body) {
    if (count == 1) return body(0);
    tbb::parallel_for(size_t{0}, count, [&](size_t index) { body(index); });
}

int threadCount() { return tbb::this_task_arena::max_concurrency(); }

void withThreads(int threads, const std::function<void()>& work) {
    if (threads <= 0) return work();
    // The arena alone cannot exceed the core count, and the limit alone cannot raise it.
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, size_t(threads));
    tbb::task_arena(threads).execute(work);
}

}  // namespace bake
