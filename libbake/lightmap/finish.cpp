#include <malloc.h>

#include "bake/atlas/dilate.h"
#include "bake/atlas/seams.h"
#include "bake/core/parallel.h"
#include "bake/lightmap/batches.h"
#include "bake/lightmap/denoise.h"
#include "bake/lightmap/lightmap.h"
#include "bake/lightmap/probes.h"

namespace bake {
namespace {

/// What turns any layer's traced texels into its picture.
class Finisher {
public:
    Finisher(const LightmapJob& job, std::span<const TracedTile> tiles, const Obstacles& tracer)
        : neighbours_(job.scene, tracer, job.layout.size, tiles),
          stitcher_(findSeams(job.scene, job.layout, tracer), neighbours_.open) {
        if (job.settings.denoise) denoiser_.emplace(neighbours_);
    }

    /// Frees the layer's part of the tiles.
    Image finish(std::span<TracedTile> tiles, size_t layer) const {
        const int size = neighbours_.used.width;
        const auto forEachLight = [&](const auto& visit) {
            parallelFor(tiles.size(), [&](size_t index) {
                const TracedTile& tile = tiles[index];
                for (size_t i = 0; !tile.layers.empty() && i < tile.layers[layer].size(); ++i) {
                    visit(size_t(tile.texels[i].y) * size_t(size) + tile.texels[i].x, tile.layers[layer][i]);
                }
            });
        };
        Image image(size, size);
        std::vector<float> variance(image.pixels.size());
        forEachLight([&](size_t texel, const TexelLight& light) {
            image.pixels[texel] = light.gathered.unpacked(), variance[texel] = square(std::min(light.noise(), 1e17f));
        });
        if (denoiser_) denoiser_->apply(image, variance);
        forEachLight([&](size_t texel, const TexelLight& light) { image.pixels[texel] += light.sharp.unpacked(); });
        for (TracedTile& tile : tiles) {
            if (!tile.layers.empty()) tile.layers[layer] = std::vector<TexelLight>();
        }
        for (const Neighbours::Fill& fill : neighbours_.fills) {
            Vec3 sum;
            for (const size_t texel : fill.from) sum += image.pixels[texel];
            image.pixels[fill.texel] = sum / float(fill.from.size());
        }
        stitcher_.apply(image);
        return image;
    }

    /// Spreads charts into the unused texels around them, which compresses better than black.
    void pad(Image& image) const {
        std::vector<uint8_t> known = neighbours_.used.pixels;
        dilate(image, known, 2, [](size_t, size_t) { return true; });
    }

private:
    Neighbours neighbours_;
    Stitcher stitcher_;
    std::optional<Denoiser> denoiser_;
};

void packReceivers(const LightmapJob& job, const std::vector<SparseLayer>& layers, Lightmaps& result,
                   Journal& journal) {
    const Stage stage(journal, "pack receivers");
    Receivers& receivers = result.receivers;
    receivers.size = job.layout.size;
    Grid<uint16_t> lightCounts(receivers.size, receivers.size);
    {
        Image allOn = result.staticLight;
        for (size_t light = 0; light < layers.size(); ++light) {
            receivers.lights.push_back({job.layers.names[light], layers[light].range});
            if (layers[light].texels.empty())
                journal.warn(concat("dynamic light '", job.layers.names[light], "' reaches no texel"));
            for (const SparseTexel& texel : layers[light].texels) {
                allOn.pixels[texel.index] += decodeRgbm(texel.rgbm) * layers[light].range,
                    ++lightCounts.pixels[texel.index];
            }
        }
        for (const Vec3 color : allOn.pixels) receivers.max = std::max(receivers.max, maxComponent(color));
    }
    buildBatches(layers, receivers);
    result.overflow = overflowPicture(lightCounts);
    journal.count("dynamic_lights", double(layers.size()));
    journal.count("receivers", double(receivers.records.size()));
    journal.count("batches", double(receivers.batches.size()));
    journal.count("most_lights_on_a_texel", std::ranges::max(lightCounts.pixels));
    journal.count("overflow_texels",
                  double(std::ranges::count_if(lightCounts.pixels, [](uint16_t count) { return count > 3; })));
}

}  // namespace

Lightmaps finishLightmaps(const LightmapJob& job, TracedLight traced, const LayerSink& onLayer, Journal& journal) {
    Lightmaps result;
    std::vector<SparseLayer> sparse(job.layers.names.size());
    {
        Stage stage(journal, "denoise and stitch", job.layers.count());
        const Finisher finisher(job, traced.tiles, Obstacles(job.scene));
        // Each layer in the works holds several dense pictures, so large atlases take few at a time.
        const size_t atOnce =
            std::max<size_t>((size_t{1} << 24) / size_t(job.layout.size) / size_t(job.layout.size), 1);
        for (size_t first = 0; first < job.layers.count(); first += atOnce) {
            parallelFor(std::min(atOnce, job.layers.count() - first), [&](size_t offset) {
                const size_t layer = first + offset;
                Image image = finisher.finish(traced.tiles, layer);
                if (layer == 0) {
                    finisher.pad(result.staticLight = std::move(image));
                } else {
                    if (onLayer) onLayer(layer - 1, image);
                    sparse[layer - 1] = trimLayer(image, job.settings.keep);
                }
                stage.advance();
            });
            // The tiles' light was in small blocks, which the allocator would keep while the results grow beside them.
            malloc_trim(0);
        }
    }
    traced.tiles = std::vector<TracedTile>();
    packReceivers(job, sparse, result, journal);
    if (job.settings.probeSpacing > 0) {
        const Stage stage(journal, "finish probes");
        journal.count("probes", double(traced.probes.size()));
        journal.count("buried_probes", double(std::ranges::count_if(traced.probes, &TracedProbe::buried)));
        ProbeGrids grids = finishProbes(std::move(traced.probes), Lighting(job.scene, job.layers, job.environment),
                                        job.settings.probeSpacing);
        result.probes = std::move(grids.plain), result.keyedProbes = std::move(grids.keyed);
    }
    return result;
}

}  // namespace bake
