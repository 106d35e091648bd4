// What a live bake has to show. The baking thread posts it, and any other reads it.
#pragma once

#include <deque>
#include <mutex>

#include "bake/live/input_stamps.h"
#include "bake/preview/viewer_data.h"

namespace bake {

struct PostedLevel {
    std::string name;
    std::string picture;  ///< The name of the file that holds its description; empty until it has one.
    std::map<std::string, std::shared_ptr<const Bytes>> files;
    bool settled = false;
};

struct Posting {
    uint64_t revision = 0;
    std::vector<PostedLevel> levels;
    std::string error;   ///< One line for each fault.
    InputStamps inputs;  ///< The files as they were when all this was made.
};

class Bulletin {
public:
    void post(Posting posting);
    void postProgress(const std::string& stage, double fraction);

    /// docs/bake-preview.md describes it. It looks at the inputs itself, so it never says `settled` of a picture that a
    /// save has made old, even before the baking thread has seen that save.
    Json status() const;

    /// Null unless a level's present picture has it, or one of the last few, which a page may still be loading.
    std::shared_ptr<const Bytes> file(const std::string& name) const;

private:
    std::shared_ptr<const Posting> latest() const;

    mutable std::mutex mutex_;
    std::shared_ptr<const Posting> posting_ = std::make_shared<Posting>();
    std::deque<std::shared_ptr<const Posting>> earlier_;  ///< Of other revisions, the newest first.
    std::string stage_;
    double fraction_ = 0;
};

}  // namespace bake
