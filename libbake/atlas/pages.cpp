#include "bake/atlas/pages.h"

namespace bake {

std::vector<size_t> Pages::heldTiles() const {
    std::vector<size_t> held;
    for (size_t tile = 0; tile < tiles_.size(); ++tile) {
        if (holds(tile)) held.push_back(tile);
    }
    return held;
}

Image Pages::picture(int page) const {
    Image image(grid_.size, grid_.size);
    forEachColor(page, [&](TexelIndex, TexelPlace place, Vec3 color) { image.at(place.x, place.y) = color; });
    return image;
}

}  // namespace bake
