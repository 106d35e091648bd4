#include "bake/image/picture.h"

namespace bake {

Image upright(Image stored, Orientation orientation) {
    using enum Orientation;
    if (orientation == Upright) return stored;
    const bool transposed = orientation >= Transpose;
    const bool fromRight = orientation == FlipColumns || orientation == HalfTurn || orientation == Transverse ||
                           orientation == TurnCounterClockwise;
    const bool fromBottom =
        orientation == HalfTurn || orientation == FlipRows || orientation == TurnClockwise || orientation == Transverse;
    Image result = transposed ? Image(stored.height, stored.width) : Image(stored.width, stored.height);
    for (int y = 0; y < result.height; ++y) {
        for (int x = 0; x < result.width; ++x) {
            const int column = transposed ? y : x, row = transposed ? x : y;
            result.at(x, y) =
                stored.at(fromRight ? stored.width - 1 - column : column, fromBottom ? stored.height - 1 - row : row);
        }
    }
    return result;
}

Image cropped(const Image& picture, int64_t left, int64_t top, int width, int height) {
    Image part(width, height);
    for (int64_t y = std::max<int64_t>(top, 0); y < std::min<int64_t>(top + height, picture.height); ++y) {
        for (int64_t x = std::max<int64_t>(left, 0); x < std::min<int64_t>(left + width, picture.width); ++x)
            part.at(int(x - left), int(y - top)) = picture.at(int(x), int(y));
    }
    return part;
}

}  // namespace bake
