#include "bake/live/bulletin.h"

namespace bake {

void Bulletin::post(Posting posting) {
    auto shared = std::make_shared<const Posting>(std::move(posting));
    const std::lock_guard lock(mutex_);
    // The rough and the final picture of one save, and then those of another.
    constexpr size_t kMostEarlier = 3;
    if (shared->revision != posting_->revision) earlier_.push_front(posting_);
    if (earlier_.size() > kMostEarlier) earlier_.pop_back();
    posting_ = std::move(shared);
    stage_.clear();
    fraction_ = 0;
}

void Bulletin::postProgress(const std::string& stage, double fraction) {
    const std::lock_guard lock(mutex_);
    stage_ = stage;
    fraction_ = fraction;
}

std::shared_ptr<const Posting> Bulletin::latest() const {
    const std::lock_guard lock(mutex_);
    return posting_;
}

Json Bulletin::status() const {
    const std::shared_ptr<const Posting> posting = latest();
    const bool current = !posting->inputs.changed();
    const auto textOrNull = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
    Json levels = Json::array();
    for (const PostedLevel& level : posting->levels)
        levels.push(Json::object({{"name", level.name}, {"picture", textOrNull(level.picture)}}));
    const bool settled = !posting->levels.empty() && std::ranges::all_of(posting->levels, &PostedLevel::settled);

    const std::lock_guard lock(mutex_);
    return Json::object({{"revision", posting->revision},
                         {"settled", settled && current},
                         {"error", textOrNull(posting->error)},
                         {"stage", textOrNull(stage_)},
                         {"progress", fraction_},
                         {"levels", levels}});
}

std::shared_ptr<const Bytes> Bulletin::file(const std::string& name) const {
    const std::lock_guard lock(mutex_);
    std::deque<std::shared_ptr<const Posting>> postings = earlier_;
    postings.push_front(posting_);
    for (const std::shared_ptr<const Posting>& posting : postings) {
        for (const PostedLevel& level : posting->levels) {
            if (const auto found = level.files.find(name); found != level.files.end()) return found->second;
        }
    }
    return nullptr;
}

}  // namespace bake
