#include "bake/lightmap/direction_pages.h"

namespace bake {

DirectionTexel directionAt(const Pages& layer, TexelIndex texel) {
    assert(layer.channels() == kDirectionalChannels);
    const auto moment = [&](size_t index) { return layer.at(texel, kColorChannels + index); };
    return encodeDirection({moment(0), {moment(1), moment(2), moment(3)}}, luminance(layer.colorAt(texel)));
}

Texture textureOfPage(const TileGrid& grid, int page, const std::function<Rgba8(TexelIndex)>& texelAt) {
    Rgba8Image picture(grid.size, grid.size);
    for (int y = 0; y < grid.size; ++y) {
        for (int x = 0; x < grid.size; ++x) picture.at(x, y) = texelAt(grid.indexOf({x, y, page}));
    }
    Texture texture{.format = PixelFormat::Rgba8Unorm, .shape = {grid.size, grid.size}};
    appendBytes(texture.levels.emplace_back(), asBytes(picture.pixels));
    return texture;
}

}  // namespace bake
