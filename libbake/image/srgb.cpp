#include "bake/image/srgb.h"

#include "bake/format/vector.h"

namespace bake {

float linearFromSrgb(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : std::pow((encoded + 0.055f) / 1.055f, 2.4f);
}

const std::array<float, 256>& srgbTable() {
    static const std::array<float, 256> table = [] {
        std::array<float, 256> values{};
        for (size_t i = 0; i < values.size(); ++i) values[i] = linearFromSrgb(float(i) / 255);
        return values;
    }();
    return table;
}

uint8_t srgbByte(float linear) {
    const float x = saturate(linear);
    return uint8_t(std::lround(255 * (x <= 0.0031308f ? 12.92f * x : 1.055f * std::pow(x, 1 / 2.4f) - 0.055f)));
}

}  // namespace bake
