#include "bake/live/live_project.h"

#include <thread>

namespace bake {
namespace {

/// How often the files are looked at.
constexpr std::chrono::milliseconds kPoll{10};

/// A file that is missing, or that a wildcard would now match, is known by no stamp. So all is looked at again now
/// and then: after this long, and after this many times as long as the look took.
constexpr std::chrono::milliseconds kLeastPause{500};
constexpr int kPauseFactor = 20;

Clock::time_point afterPause(Clock::time_point start) {
    const Clock::time_point now = Clock::now();
    return now + std::max<Clock::duration>(kLeastPause, kPauseFactor * (now - start));
}

/// Thrown through a bake whose result is no longer wanted. It is no Error, so nothing on the way takes it for a fault.
struct Outdated {};

/// Empty if `work` succeeds.
std::string faultOf(const std::function<void()>& work) {
    try {
        work();
        return {};
    } catch (const std::bad_alloc&) {
        return "out of memory; try a smaller size, or watch one level only";
    } catch (const std::exception& error) {
        return error.what();
    }
}

}  // namespace

LiveProject::LiveProject(ProjectReader reader, Bulletin& bulletin, std::function<void(const std::string&)> onError)
    : reader_(std::move(reader)), bulletin_(bulletin), onError_(std::move(onError)) {}

void LiveProject::step() {
    if (inputs_.changed()) return updateLevels();
    if (Entry* entry = nextToRefine()) return refine(*entry);
    if (Clock::now() < lookAgainAt_) return std::this_thread::sleep_for(kPoll);
    for (auto& entry : entries_) entry.second.level.doubtWarnedFiles();
    updateLevels();
}

void LiveProject::readProject(Journal& journal) {
    projectError_ = faultOf([&] { recipes_ = reader_(journal); });
    std::erase_if(entries_, [&](const auto& entry) {
        return std::ranges::count(recipes_, entry.first, &LevelRecipe::name) == 0;
    });
}

void LiveProject::updateLevels() {
    inputs_.awaitQuiet();
    const Clock::time_point start = Clock::now();
    Journal journal;
    journal.onProgress = [&](const std::string& stage, double fraction, double) {
        if (fraction < 1) bulletin_.postProgress(stage, fraction);
    };
    readProject(journal);
    bool changed = false;
    for (const LevelRecipe& recipe : recipes_) {
        Entry& entry = entries_[recipe.name];
        entry.readError = faultOf([&] {
            if (!entry.level.update(recipe, journal)) return;
            entry.changedAt = start;
            entry.refineAfter = {};
            entry.refineError.clear();
            takePicture(entry);
            changed = true;
        });
    }
    inputs_.add(journal.inputs(), start);
    lookAgainAt_ = afterPause(changed ? Clock::now() : start);
    post();
}

LiveProject::Entry* LiveProject::nextToRefine() {
    Entry* next = nullptr;
    for (const LevelRecipe& recipe : recipes_) {
        Entry& entry = entries_.at(recipe.name);
        const bool due = entry.level.hasPicture() && !entry.level.settled() && Clock::now() >= entry.refineAfter;
        if (due && (next == nullptr || entry.changedAt > next->changedAt)) next = &entry;
    }
    return next;
}

void LiveProject::refine(Entry& entry) {
    const Clock::time_point start = Clock::now();
    Clock::time_point lookedAt = start;
    Journal journal;
    journal.onProgress = [&](const std::string& stage, double fraction, double) {
        // A stage tells of its end from a destructor, which must not throw.
        if (fraction >= 1 || Clock::now() < lookedAt + kPoll) return;
        bulletin_.postProgress(stage, fraction);
        if (inputs_.changed()) throw Outdated();
        lookedAt = Clock::now();
    };
    try {
        entry.refineError = faultOf([&] {
            entry.level.refine(journal);
            takePicture(entry);
        });
        entry.refineAfter = afterPause(start);
    } catch (const Outdated&) {
        // The next step reads the change.
    }
    inputs_.add(journal.inputs(), start);
    // A picture that is finished after a save would raise the revision, and pass for the answer to that save.
    if (!inputs_.changed()) post();
}

void LiveProject::takePicture(Entry& entry) {
    ViewerData data = entry.level.picture();
    entry.posted.picture = data.addFile(asBytes(data.description.dump(false)));
    entry.posted.files = std::move(data.files);
    entry.posted.settled = entry.level.settled();
    hasNewPicture_ = true;
}

void LiveProject::post() {
    Journal faults;  // it drops repeats
    const auto addFault = [&](const std::string& fault) {
        if (!fault.empty()) faults.warn(fault);
    };
    addFault(projectError_);
    std::vector<PostedLevel> levels;
    for (const LevelRecipe& recipe : recipes_) {
        const Entry& entry = entries_.at(recipe.name);
        addFault(entry.readError);
        addFault(entry.refineError);
        levels.push_back(entry.posted);
        levels.back().name = recipe.name;
    }
    std::string error;
    for (const std::string& fault : faults.warnings()) {
        error += (error.empty() ? "" : "\n") + fault;
        if (posting_.error.find(fault) == std::string::npos) onError_(fault);
    }

    // A file that is mended gives a picture of what is on the disk again, even if it looks as the last good one did.
    const bool mended = error.empty() && !posting_.error.empty();
    const bool lostLevel = levels.size() < posting_.levels.size();
    const bool rises = hasNewPicture_ || mended || lostLevel;
    posting_ = {posting_.revision + (rises ? 1 : 0), std::move(levels), error, inputs_};
    hasNewPicture_ = false;
    bulletin_.post(posting_);
}

}  // namespace bake
