#include "bake/core/base64.h"

#include <array>

namespace bake {
namespace {

constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

}  // namespace

std::string encodeBase64(ByteSpan bytes) {
    std::string text;
    for (size_t i = 0; i < bytes.size(); i += 3) {
        uint32_t bits = 0;
        for (size_t j = i; j < i + 3; ++j) bits = bits << 8 | (j < bytes.size() ? bytes[j] : 0);
        for (size_t j = 0; j < 4; ++j) text += i + j <= bytes.size() ? kDigits[bits >> (18 - 6 * j) & 63] : '=';
    }
    return text;
}

Bytes decodeBase64(std::string_view text) {
    constexpr uint8_t kNoDigit = 255;
    std::array<uint8_t, 256> values;
    values.fill(kNoDigit);
    for (size_t i = 0; i < kDigits.size(); ++i) values[uint8_t(kDigits[i])] = uint8_t(i);
    Bytes bytes;
    uint32_t bits = 0, count = 0;
    for (const char letter : text) {
        if (letter == '=' || letter == ' ' || letter == '\n' || letter == '\r') continue;
        if (values[uint8_t(letter)] == kNoDigit) throw Error("its base64 data is damaged");
        bits = bits << 6 | values[uint8_t(letter)];
        count += 6;
        if (count < 8) continue;
        count -= 8;
        bytes.push_back(uint8_t(bits >> count));
    }
    return bytes;
}

}  // namespace bake
