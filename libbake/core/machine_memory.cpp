#include "bake/core/machine_memory.h"

#include <sys/resource.h>

#include <cmath>
#include <fstream>
#include <optional>

namespace bake {
namespace {

/// From a line such as "MemTotal: 1024 kB".
std::optional<double> bytesOfField(const Path& file, const std::string& name) {
    constexpr double kKilobyte = 1024;
    std::ifstream stream(file);
    double kilobytes = 0;
    for (std::string word; stream >> word;) {
        if (word == name + ":" && stream >> kilobytes) return kilobytes * kKilobyte;
    }
    return {};
}

/// The least of a group's limit and its parents'. One that is missing, or says "max", is none.
double limitOfGroup(Path folder, const Path& group, const char* file) {
    double least = INFINITY;
    for (const Path& part : Path(".") / group.relative_path()) {
        folder /= part;
        double limit = 0;
        if (std::ifstream(folder / file) >> limit) least = std::min(least, limit);
    }
    return least;
}

/// A line of the list is "0::GROUP" in version 2 of control groups, and "N:memory:GROUP" in version 1.
double limitOfGroups(const Path& root) {
    const Path mounts = root / "sys/fs/cgroup";
    std::ifstream list(root / "proc/self/cgroup");
    double least = INFINITY;
    std::string number;
    std::string controller;
    std::string group;
    while (std::getline(list, number, ':') && std::getline(list, controller, ':') && std::getline(list, group)) {
        if (controller.empty()) least = std::min(least, limitOfGroup(mounts, group, "memory.max"));
        if (controller == "memory")
            least = std::min(least, limitOfGroup(mounts / "memory", group, "memory.limit_in_bytes"));
    }
    return least;
}

}  // namespace

double memoryLimit(const Path& root) {
    const Path facts = root / "proc/meminfo";
    const double machine = bytesOfField(facts, "MemTotal").value_or(INFINITY);
    double least = std::min(machine, limitOfGroups(root)) + bytesOfField(facts, "SwapTotal").value_or(0);
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit limit{};
        if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
            least = std::min(least, double(limit.rlim_cur));
    }
    return least;
}

double residentMemory() { return bytesOfField("/proc/self/status", "VmRSS").value_or(0); }

}  // namespace bake
