#include "common/console.h"

#include <unistd.h>

#include <array>
#include <cmath>
#include <cstdio>

#include "bake/core/byte_count.h"
#include "bake/core/names.h"

namespace bake {
namespace {

std::string fixed(double value, int decimals) {
    std::array<char, 48> digits{};
    std::snprintf(digits.data(), digits.size(), "%.*f", decimals, value);
    return digits.data();
}

std::string duration(double seconds) {
    if (seconds < 60) return fixed(seconds, seconds < 1 ? 2 : 1) + " s";
    return concat(std::lround(seconds) / 60, " min ", std::lround(seconds) % 60, " s");
}

}  // namespace

Console::Console(std::string tool) : tool_(std::move(tool)), terminal_(isatty(STDERR_FILENO) != 0) {}

void Console::clearBar() {
    if (barShown_) std::fputs("\r\033[K", stderr);
    barShown_ = false;
}

void Console::progress(const std::string& stage, double fraction, double seconds) {
    // In seconds. A log keeps every line, so it gets few, and none for a stage that nobody waited for.
    constexpr double kBarInterval = 0.1, kLogInterval = 5, kWorthALine = 2;
    if (stage != stage_ || seconds < shownAt_) shownAt_ = 0;
    stage_ = stage;
    if (fraction >= 1) {
        clearBar();
        if (seconds >= kWorthALine)
            std::fprintf(stderr, "%s: %s took %s\n", tool_.c_str(), stage.c_str(), duration(seconds).c_str());
        return;
    }
    if (seconds - shownAt_ < (terminal_ ? kBarInterval : kLogInterval)) return;
    shownAt_ = seconds;
    const std::string state =
        concat(int(100 * fraction), "%, ", duration(seconds * (1 - fraction) / fraction), " left");
    if (terminal_) {
        constexpr size_t kCells = 24;
        std::string bar(size_t(fraction * kCells), '#');
        bar.resize(kCells, '.');
        std::fprintf(stderr, "\r%s [%s] %s\033[K", stage.c_str(), bar.c_str(), state.c_str());
        barShown_ = true;
    } else {
        std::fprintf(stderr, "%s: %s %s\n", tool_.c_str(), stage.c_str(), state.c_str());
    }
}

void Console::say(const char* severity, const std::string& message) {
    clearBar();
    std::fprintf(stderr, "%s: %s: %s\n", tool_.c_str(), severity, printable(message).c_str());
}

void Console::summary(const std::vector<OutputSet::File>& files, const std::vector<std::string>& notes,
                      double seconds) {
    constexpr size_t kMostListed = 16;
    clearBar();
    if (!files.empty()) {
        std::printf("%s wrote %zu file%s in %s\n", tool_.c_str(), files.size(), files.size() == 1 ? "" : "s",
                    duration(seconds).c_str());
    }
    for (size_t i = 0; i < std::min(files.size(), kMostListed); ++i) {
        std::printf("  %10s  %s\n", byteCountText(double(files[i].size)).c_str(),
                    printable(files[i].path.string()).c_str());
    }
    if (files.size() > kMostListed) std::printf("  and %zu more\n", files.size() - kMostListed);
    for (const std::string& note : notes) std::printf("%s\n", printable(note).c_str());
}

}  // namespace bake
