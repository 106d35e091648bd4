// The result of one step of a bake, which is made again only when its settings or its files change.
#pragma once

#include <functional>
#include <memory>

#include "bake/live/input_stamps.h"

namespace bake {

template <class Value>
struct Made {
    Value value;
    std::vector<std::string> warnings;
};

template <class Value>
class Kept {
public:
    using Result = std::shared_ptr<const Made<Value>>;

    /// The earlier result, if it was made for the same key from files that have not changed. Otherwise null.
    Result find(const std::string& key) const { return key == key_ && !stamps_.changed() ? result_ : nullptr; }

    /// That, or else a new one. `make` notes the files that it reads in its journal. They are passed on to `outer`,
    /// as its progress is, also if it throws: one of them is what the user will mend.
    Result get(const std::string& key, Journal& outer, const std::function<Value(Journal&)>& make) {
        if (Result earlier = find(key)) return earlier;
        forget();
        Journal journal;
        journal.onProgress = outer.onProgress;
        const auto passOnInputs = [&] {
            for (const Path& file : journal.inputs()) outer.noteInput(file);
        };
        const Clock::time_point start = Clock::now();
        try {
            result_ = std::make_shared<const Made<Value>>(Made<Value>{make(journal), journal.warnings()});
        } catch (...) {
            passOnInputs();
            throw;
        }
        passOnInputs();
        key_ = key;
        stamps_.add(journal.inputs(), start);
        return result_;
    }

    /// The next get() makes it again.
    void forget() { *this = {}; }

private:
    std::string key_;
    InputStamps stamps_;
    Result result_;
};

}  // namespace bake
