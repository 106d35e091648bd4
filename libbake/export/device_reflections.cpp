#include <map>

#include "bake/export/device_parts.h"
#include "bake/image/texture_file.h"
#include "bake/pack/tile_packer.h"

namespace bake {
namespace {

/// A tile of the master's texture, and the cell of its probe.
struct PlacedTile {
    int number = 0, probe = 0;
    float range = 0;
};

/// Calls `visit(x, y, value)` for each texel of a tile in one mip of the master's texture, in reading order.
template <class Visit>
void forEachTexelOfTile(const Image& mip, int side, int number, const Visit& visit) {
    const int across = mip.width / side;
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) visit(x, y, mip.at(number % across * side + x, number / across * side + y));
    }
}

TiledImage packMip(const Image& source, int side, size_t probes,
                   const std::map<uint32_t, std::vector<PlacedTile>>& tilesOfLayer, PixelFormat format) {
    const std::array<int, 2> grid = reflectionGridOf(probes);
    const auto forEachTexel = [&](const std::vector<PlacedTile>& tiles, const auto& visit) {
        for (const PlacedTile& tile : tiles) {
            forEachTexelOfTile(source, side, tile.number, [&](int x, int y, Vec3 value) {
                visit(tile.probe % grid[0] * side + x, tile.probe / grid[0] * side + y, value * tile.range);
            });
        }
    };
    Image allOn(grid[0] * side, grid[1] * side);
    float max = 0;
    for (const auto& [layer, tiles] : tilesOfLayer) {
        forEachTexel(tiles, [&](int x, int y, Vec3 light) {
            if (isFinite(light)) allOn.at(x, y) += light;
            max = std::max(max, maxComponent(allOn.at(x, y)));
        });
    }
    const Grid<uint8_t> everywhere(allOn.width, allOn.height, 1);
    TilePacker packer(everywhere, max, {format});
    for (const auto& [layer, tiles] : tilesOfLayer) {
        TileLayer light(allOn.width, allOn.height);
        forEachTexel(tiles, [&](int x, int y, Vec3 value) { light.set(x, y, value); });
        packer.add(layer, light);
    }
    return packer.finish();
}

}  // namespace

DeviceReflections packReflections(const Reflections& reflections, TextureFamily family) {
    DeviceReflections packed{reflections.probes};
    std::map<uint32_t, std::vector<PlacedTile>> tilesOfLayer;
    int tileCount = 0;
    for (size_t probe = 0; probe < reflections.probes.size(); ++probe) {
        for (const ReflectionTile& tile : reflections.probes[probe].tiles) {
            tilesOfLayer[tile.layer].push_back({tileCount, int(probe), tile.range});
            ++tileCount;
        }
    }
    std::vector<Image> mips;
    const ScaledTexture stored{reflections.texture, reflections.scale};
    for (size_t mip = 0; mip < kReflectionMips; ++mip) mips.push_back(pictureOfLevel(stored, mip));

    for (size_t mip = 0; mip < packed.mips.size(); ++mip) {
        packed.mips[mip] =
            packMip(mips[mip], kReflectionTileSide >> mip, packed.probes.size(), tilesOfLayer, rgbFormatOf(family));
    }
    // A tile's brightest value is 1, which this puts in RGB9E5's last whole octave.
    packed.coarseScale = 1.0f / (1 << 14);
    for (int number = 0; number < tileCount; ++number) {
        for (size_t mip = kTiledReflectionMips; mip < mips.size(); ++mip) {
            forEachTexelOfTile(mips[mip], kReflectionTileSide >> mip, number, [&](int, int, Vec3 value) {
                packed.coarse.push_back(encodeRgb9e5(value / packed.coarseScale));
            });
        }
    }
    return packed;
}

}  // namespace bake
