#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

namespace bake {

/// What a run read, counted, warned of and spent its time on. It prints nothing itself.
/// Any thread may write to it; read it when the work is over.
class Journal {
public:
    using Figures = std::vector<std::pair<std::string, double>>;

    struct Decision {
        std::string node, role, detail;
    };

    /// Optional observers. Calls to them never overlap.
    std::function<void(const std::string& message)> onWarning;
    std::function<void(const std::string& stage, double fraction, double seconds)> onProgress;

    /// Repeats of one message are dropped.
    void warn(const std::string& message);
    /// Records a count or a measured figure under a snake_case name, replacing an earlier one.
    void count(const std::string& name, double value);
    /// Records what a node was taken to be. A later word on the same node and role replaces the earlier.
    void decide(const std::string& node, const std::string& role, const std::string& detail = {});
    void noteInput(const std::filesystem::path& path);

    const std::vector<std::string>& warnings() const { return warnings_; }
    const std::vector<std::filesystem::path>& inputs() const { return inputs_; }
    /// By role, and then by node.
    std::vector<Decision> decisions() const;
    const Figures& counts() const { return counts_; }
    const Figures& stageSeconds() const { return stageSeconds_; }

private:
    friend class Stage;
    std::mutex mutex_;
    std::vector<std::string> warnings_;
    std::vector<std::filesystem::path> inputs_;
    std::map<std::pair<std::string, std::string>, std::string> decisions_;
    Figures counts_, stageSeconds_;
};

/// Times a named step for as long as it lives, and reports how far it has come.
class Stage {
public:
    /// `total` is the amount of work, in the unit that advance() is given.
    Stage(Journal& journal, std::string name, uint64_t total = 0);
    ~Stage();
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;

    /// May be called from any thread.
    void advance(uint64_t amount = 1);

private:
    double seconds() const;

    Journal& journal_;
    std::string name_;
    uint64_t total_;
    std::atomic<uint64_t> done_ = 0;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace bake
