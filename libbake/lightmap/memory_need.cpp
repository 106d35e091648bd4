#include "bake/lightmap/memory_need.h"

#include "bake/core/byte_count.h"
#include "bake/core/machine_memory.h"
#include "bake/lightmap/texel_accumulator.h"

namespace bake {
namespace {

/// For each texel: a byte of use, two of likeness, and eight for the filter's passes.
constexpr size_t kBytesForNeighbours = 11;

/// For each texel. The filter has two floats for each channel, and three for the noise.
size_t bytesForLayerInTheWorks(const LightmapSettings& settings) {
    constexpr size_t kNoiseFloats = 3;
    const size_t channels = channelsOf(settings);
    return sizeof(float) * (settings.denoise ? 2 * channels + kNoiseFloats : channels);
}

/// `share` is of the texels along each side.
std::string adviceFor(const LightmapJob& job, double share) {
    constexpr int kSizeStep = 64;
    const int size = int(job.layout.size * share) / kSizeStep * kSizeStep;
    if (size == 0) return "the scene itself takes too much of that";
    std::string advice = concat(int(100 * share), "% of the --texels-per-metre");
    if (job.layout.pageCount == 1) advice = concat("--size ", size, ", or ", advice);
    return "use " + advice + (job.layers.names.empty() ? "" : ", or make fewer lights --dynamic");
}

}  // namespace

double peakBytesOf(const TracedTile& tile, const LightmapSettings& settings, Shard shard) {
    size_t bytes = std::span(tile.texels).size_bytes();
    for (const TracedLayer& layer : tile.layers)
        bytes += sizeof layer + std::span(layer.planes.peaks).size_bytes() + std::span(layer.planes.words).size_bytes();
    if (shard.count > 1) return double(bytes);
    bytes += kTileTexels * kBytesForNeighbours;
    if (!tile.layers.empty()) bytes += kTileTexels * bytesForLayerInTheWorks(settings);
    return double(bytes);
}

void requireMemoryFor(const LightmapJob& job, double bytes) {
    // With many dynamic lights, the receivers take about as much again as the estimate.
    constexpr double kMostOverEstimate = 2;
    const double limit = job.settings.mostBytes;
    if (std::isinf(limit)) return;
    const double held = residentMemory();
    if (held + bytes <= limit) return;
    const double share = held < limit ? std::sqrt((limit - held) / (kMostOverEstimate * bytes)) : 0;
    throw Error("this bake needs about ", byteCountText(held + bytes), " of memory or more, and may have only ",
                byteCountText(limit), "; ", adviceFor(job, share));
}

}  // namespace bake
