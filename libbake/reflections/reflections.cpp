#include "bake/reflections/reflections.h"

#include "bake/core/parallel.h"
#include "bake/format/limits.h"
#include "bake/image/texel_codec.h"
#include "bake/reflections/capture.h"
#include "bake/reflections/placement.h"
#include "bake/reflections/tile_filter.h"

namespace bake {
namespace {

struct CapturedTile {
    ReflectionTile facts;
    Image map;

    float brightness() const {
        float sum = 0;
        for (const Vec3 face : facts.seen) sum += luminance(face);
        return sum;
    }
};
using CapturedProbe = std::vector<CapturedTile>;

CapturedProbe captureProbe(const Capture& capture, const TileFilter& filter, Vec3 centre) {
    CapturedProbe tiles;
    for (auto& [layer, map] : capture.mapsFrom(centre, kReflectionMapSide)) {
        float range = 0;
        for (const Vec3 texel : map.pixels) range = std::max(range, maxComponent(texel));
        if (!std::isnormal(range)) continue;
        const ReflectionTile facts{layer, range, filter.irradianceOf(map), capture.directLight(centre, layer)};
        tiles.push_back({facts, std::move(map)});
    }
    return tiles;
}

/// A layer goes only where it is faint both beside its own light elsewhere, and beside all the light at that probe.
void dropFaintTiles(std::vector<CapturedProbe>& probes, size_t layers) {
    constexpr float kFaint = 0.005f;
    std::vector<float> brightest(layers);
    for (const CapturedProbe& probe : probes) {
        for (const CapturedTile& tile : probe)
            brightest[tile.facts.layer] = std::max(brightest[tile.facts.layer], tile.brightness());
    }
    for (CapturedProbe& probe : probes) {
        float total = 0;
        for (const CapturedTile& tile : probe) total += tile.brightness();
        std::erase_if(probe, [&](const CapturedTile& tile) {
            return tile.brightness() < kFaint * std::min(total, brightest[tile.facts.layer]);
        });
    }
}

void storeTiles(std::span<const CapturedTile> tiles, const TileFilter& filter, PixelFormat format,
                Reflections& reflections) {
    const auto [across, down] = reflectionGridOf(tiles.size());
    const TextureShape shape{across * kReflectionTileSide, down * kReflectionTileSide};
    if (shape.width > kMaxAtlasSide)
        throw Error("the ", tiles.size(),
                    " tiles of the reflections do not fit a texture; use fewer probes, or group the lights");
    // Near the top of a half float, so that a wall beside a bright lamp keeps its digits.
    const float top = std::min(infoOf(format).largest, 16384.0f);
    TileMips atlas;
    for (size_t mip = 0; mip < atlas.size(); ++mip) atlas[mip] = Image(shape.widthAt(mip), shape.heightAt(mip));
    parallelFor(tiles.size(), [&, columns = across](size_t index) {
        const TileMips mips = filter.filter(tiles[index].map);
        for (size_t mip = 0; mip < mips.size(); ++mip) {
            const int side = mips[mip].width;
            const int left = int(index) % columns * side;
            const int above = int(index) / columns * side;
            for (int y = 0; y < side; ++y) {
                for (int x = 0; x < side; ++x)
                    atlas[mip].at(left + x, above + y) = mips[mip].at(x, y) / tiles[index].facts.range * top;
            }
        }
    });
    TexelView texels{shape};
    for (const Image& mip : atlas) texels.levels.push_back(asFloats(mip.pixels));
    reflections.texture = encodeTexels(texels, format);
    reflections.scale = 1 / top;
}

}  // namespace

std::optional<Reflections> bakeReflections(const LightmapJob& job, const Lightmaps& lightmaps,
                                           const ReflectionSettings& settings, Journal& journal) {
    std::optional<Stage> stage(std::in_place, journal, "place reflections");
    const Obstacles obstacles(job.scene);
    const size_t most = std::min(settings.mostProbes, kMaxReflectionProbes);
    Reflections reflections{job.layers.names, placeReflectionProbes(obstacles, job.layout, most, journal)};
    if (reflections.probes.empty()) {
        journal.warn("no surface has texels, so there are no reflection probes");
        return {};
    }

    stage.emplace(journal, "capture reflections", reflections.probes.size());
    const Capture capture(job, obstacles, lightmaps);
    const TileFilter filter;
    std::vector<CapturedProbe> captured;
    for (const ReflectionProbe& probe : reflections.probes) {
        captured.push_back(captureProbe(capture, filter, probe.centre));
        stage->advance();
    }
    dropFaintTiles(captured, job.layers.count());
    for (size_t index = 0; index < captured.size(); ++index) {
        for (const CapturedTile& tile : captured[index]) reflections.probes[index].tiles.push_back(tile.facts);
    }

    stage.emplace(journal, "filter reflections");
    storeTiles(joined(std::move(captured)), filter, settings.format, reflections);
    const std::array<double, 3>& origin = job.scene.origin;
    reflections.move({float(origin[0]), float(origin[1]), float(origin[2])});
    journal.count("reflection_probes", double(reflections.probes.size()));
    journal.count("reflection_tiles", double(reflections.tileCount()));
    return reflections;
}

}  // namespace bake
