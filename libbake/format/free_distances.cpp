#include "bake/format/free_distances.h"

#include <string_view>

#include "bake/format/error.h"
#include "bake/format/octahedral.h"

namespace bake {
namespace {

constexpr std::string_view kDigits = "0123456789abcdef";
constexpr int kSide = FreeDistances::kSide;

/// Past an edge of the square lies the same edge, mirrored about its middle.
size_t wrappedIndex(int x, int y) {
    if (x < 0 || x >= kSide) {
        x = std::clamp(x, 0, kSide - 1);
        y = kSide - 1 - y;
    }
    if (y < 0 || y >= kSide) {
        y = std::clamp(y, 0, kSide - 1);
        x = kSide - 1 - x;
    }
    return size_t(y) * kSide + size_t(x);
}

}  // namespace

float FreeDistances::depthBehindWall(Vec3 offset) const {
    const float distance = length(offset);
    if (!(distance > 0 && std::isfinite(distance))) return 0;
    const Vec2 place = encodeOctahedral(offset) * kSide - Vec2{0.5f, 0.5f};
    const int left = int(std::floor(place.x));
    const int top = int(std::floor(place.y));
    float free = 0;
    for (int tap = 0; tap < 4; ++tap) {
        const int x = left + tap % 2;
        const int y = top + tap / 2;
        const float weight = (1 - std::abs(place.x - float(x))) * (1 - std::abs(place.y - float(y)));
        free += weight * float(texels[wrappedIndex(x, y)]) * (kRange / kOpen);
    }
    return std::max(std::min(distance, kRange) - free, 0.0f);
}

std::string FreeDistances::text() const {
    std::string digits;
    if (*this == FreeDistances()) return digits;
    for (const uint8_t texel : texels) {
        digits += kDigits[texel / 16];
        digits += kDigits[texel % 16];
    }
    return digits;
}

FreeDistances FreeDistances::parse(const std::string& text) {
    FreeDistances map;
    if (text.empty()) return map;
    if (text.size() != 2 * map.texels.size() || text.find_first_not_of(kDigits) != std::string::npos)
        throwError("a probe's free distances are not ", 2 * map.texels.size(), " hexadecimal digits");
    for (size_t i = 0; i < map.texels.size(); ++i)
        map.texels[i] = uint8_t(16 * kDigits.find(text[2 * i]) + kDigits.find(text[2 * i + 1]));
    return map;
}

}  // namespace bake
