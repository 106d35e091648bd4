#pragma once

#include "bake/image/image.h"

namespace bake {

/// Grows the `known` texels by `rings`, giving each new one the mean of its known neighbours for which
/// `mayTake(texel, neighbour)` holds; both are indices.
template <class Pixel, class MayTake>
void dilate(Grid<Pixel>& image, std::vector<uint8_t>& known, int rings, const MayTake& mayTake) {
    for (int ring = 0; ring < rings; ++ring) {
        const std::vector<uint8_t> before = known;
        for (size_t index = 0; index < known.size(); ++index) {
            if (before[index] != 0) continue;
            const int x = int(index % size_t(image.width)), y = int(index / size_t(image.width));
            Pixel sum{};
            float count = 0;
            for (int i = 0; i < 9; ++i) {
                if (!image.contains(x + i % 3 - 1, y + i / 3 - 1)) continue;
                const size_t other = index + size_t((i / 3 - 1) * image.width + i % 3 - 1);
                if (before[other] != 0 && mayTake(index, other)) {
                    sum = sum + image.pixels[other];
                    ++count;
                }
            }
            if (count > 0) {
                image.pixels[index] = sum * (1 / count);
                known[index] = 1;
            }
        }
    }
}

}  // namespace bake
