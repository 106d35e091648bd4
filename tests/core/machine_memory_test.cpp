#include "bake/core/machine_memory.h"

#include <fstream>

#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {
namespace {

TEST_CASE("the memory limit is the least of the machine's and of every group that the process is in") {
    const TempFolder root;
    const auto write = [&](const char* name, const char* text) {
        std::filesystem::create_directories((root.path() / name).parent_path());
        std::ofstream(root.path() / name) << text;
    };
    write("proc/meminfo", "MemTotal:   8000 kB\nMemFree: 10 kB\nSwapTotal:   0 kB\n");
    CHECK(memoryLimit(root.path()) == 8000 * 1024);

    write("proc/self/cgroup", "4:memory:/old\n0::/job/step\n");
    write("sys/fs/cgroup/job/step/memory.max", "max\n");
    write("sys/fs/cgroup/job/memory.max", "5000000\n");
    CHECK(memoryLimit(root.path()) == 5000000);

    // A container sees its own group at the top.
    write("sys/fs/cgroup/memory/memory.limit_in_bytes", "3000000\n");
    CHECK(memoryLimit(root.path()) == 3000000);

    write("proc/meminfo", "MemTotal: 8000 kB\nSwapTotal: 1000 kB\n");
    CHECK(memoryLimit(root.path()) == 3000000 + 1000 * 1024);
}

}  // namespace
}  // namespace bake::test
