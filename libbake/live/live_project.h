// Keeps the levels of a project baked while their files change.
#pragma once

#include "bake/live/bulletin.h"
#include "bake/live/live_level.h"

namespace bake {

/// Gives the levels that are to be shown, each with a name of its own. It notes the files that it reads.
using ProjectReader = std::function<std::vector<LevelRecipe>(Journal&)>;

/// All levels get their quick pictures before any is refined, and the one that changed last is refined first. A save
/// breaks off the refining. A fault is posted, and leaves the last good picture.
class LiveProject {
public:
    /// The bulletin must outlive it. `onError` is told of each new fault.
    LiveProject(ProjectReader reader, Bulletin& bulletin, std::function<void(const std::string&)> onError);

    /// Does the next piece of work, or waits a moment if there is none. Call it for as long as the project is watched.
    void step();

private:
    struct Entry {
        LiveLevel level;
        PostedLevel posted;
        std::string readError, refineError;
        Clock::time_point changedAt, refineAfter;
    };

    void readProject(Journal& journal);
    void updateLevels();
    Entry* nextToRefine();
    void refine(Entry& entry);
    void takePicture(Entry& entry);
    void post();

    ProjectReader reader_;
    Bulletin& bulletin_;
    std::function<void(const std::string&)> onError_;

    std::vector<LevelRecipe> recipes_;  ///< The last that could be read.
    std::map<std::string, Entry> entries_;
    std::string projectError_;

    InputStamps inputs_;
    Clock::time_point lookAgainAt_;
    Posting posting_;
    bool hasNewPicture_ = false;
};

}  // namespace bake
