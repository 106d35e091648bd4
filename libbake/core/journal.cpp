#include "bake/core/journal.h"

#include <algorithm>

namespace bake {
namespace {

double& figureNamed(Journal::Figures& figures, const std::string& name) {
    for (auto& [key, value] : figures) {
        if (key == name) return value;
    }
    return figures.emplace_back(name, 0).second;
}

}  // namespace

void Journal::warn(const std::string& message) {
    const std::lock_guard lock(mutex_);
    if (std::ranges::find(warnings_, message) != warnings_.end()) return;
    warnings_.push_back(message);
    if (onWarning) onWarning(message);
}

void Journal::count(const std::string& name, double value) {
    const std::lock_guard lock(mutex_);
    figureNamed(counts_, name) = value;
}

void Journal::decide(const std::string& node, const std::string& role, const std::string& detail) {
    const std::lock_guard lock(mutex_);
    decisions_[{role, node}] = detail;
}

std::vector<Journal::Decision> Journal::decisions() const {
    std::vector<Decision> all;
    all.reserve(decisions_.size());
    for (const auto& [key, detail] : decisions_) all.push_back({key.second, key.first, detail});
    return all;
}

void Journal::noteInput(const std::filesystem::path& path) {
    const std::lock_guard lock(mutex_);
    // Sorted, so that the order does not depend on which thread read first.
    const auto place = std::lower_bound(inputs_.begin(), inputs_.end(), path);
    if (place == inputs_.end() || *place != path) inputs_.insert(place, path);
}

Stage::Stage(Journal& journal, std::string name, uint64_t total)
    : journal_(journal), name_(std::move(name)), total_(total) {}

Stage::~Stage() {
    const std::lock_guard lock(journal_.mutex_);
    figureNamed(journal_.stageSeconds_, name_) += seconds();
    if (journal_.onProgress && std::uncaught_exceptions() == 0) journal_.onProgress(name_, 1, seconds());
}

void Stage::advance(uint64_t amount) {
    constexpr uint64_t kSteps = 500;
    const uint64_t before = done_.fetch_add(amount), after = before + amount;
    if (after >= total_ || before * kSteps / total_ == after * kSteps / total_) return;
    const std::lock_guard lock(journal_.mutex_);
    if (journal_.onProgress) journal_.onProgress(name_, double(after) / double(total_), seconds());
}

double Stage::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace bake
