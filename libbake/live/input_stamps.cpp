#include "bake/live/input_stamps.h"

#include <algorithm>
#include <thread>

#include "bake/core/file_stamp.h"

namespace bake {
namespace {

/// A file's time may lag by one tick of the kernel's clock, which is at most this.
constexpr std::chrono::milliseconds kTick{10};
/// Longer than a tick, so that a file which has been quiet this long is known to be older than the read that follows.
constexpr std::chrono::milliseconds kQuiet{12};
constexpr std::chrono::milliseconds kMostWait{500};

/// No file has it.
constexpr const char* kChangedStamp = "changed";

}  // namespace

void InputStamps::add(std::span<const Path> files, Clock::time_point start) {
    for (const Path& file : files) {
        if (stamps_.contains(file)) continue;
        const FileStamp stamp = fileStampOf(file);
        const std::chrono::duration<double> window = Clock::now() - start + kTick;
        const bool writtenSince = stamp.secondsAgo >= 0 && stamp.secondsAgo < window.count();
        stamps_[file] = writtenSince ? kChangedStamp : stamp.text;
    }
}

bool InputStamps::changed() const {
    return std::ranges::any_of(stamps_,
                               [](const auto& entry) { return fileStampOf(entry.first).text != entry.second; });
}

void InputStamps::awaitQuiet() {
    const Clock::time_point deadline = Clock::now() + kMostWait;
    do {
        for (auto& [file, stamp] : stamps_) stamp = fileStampOf(file).text;
        std::this_thread::sleep_for(kQuiet);
    } while (changed() && Clock::now() < deadline);
}

}  // namespace bake
