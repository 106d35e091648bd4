#include "bake/core/byte_count.h"

#include <array>
#include <cstdio>

namespace bake {
namespace {

std::string inUnits(double amount, int decimals, const char* unit) {
    std::array<char, 48> text{};
    std::snprintf(text.data(), text.size(), "%.*f %s", decimals, amount, unit);
    return text.data();
}

}  // namespace

std::string byteCountText(double bytes) {
    if (bytes < 1e3) return inUnits(bytes, 0, "bytes");
    if (bytes < 1e6) return inUnits(bytes / 1e3, 1, "kB");
    if (bytes < 1e9) return inUnits(bytes / 1e6, 1, "MB");
    // A second decimal tells what a bake needs from a limit that is just under it.
    return inUnits(bytes / 1e9, 2, "GB");
}

}  // namespace bake
