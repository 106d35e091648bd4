#include "bake/lightmap/shard_file.h"

#include <set>

#include "bake/core/hash.h"
#include "bake/lightmap/texel_accumulator.h"
#include "bake/probes/probe_grid.h"

namespace bake {
namespace {

constexpr size_t kHashLength = 32;
/// Tells apart the files of builds that have one version number. Raise it when their bytes or their light change.
constexpr int kRevision = 4;

template <class Value>
void appendList(Bytes& bytes, const std::vector<Value>& values) {
    appendValue(bytes, uint64_t{values.size()});
    appendBytes(bytes, asBytes(values));
}

template <class Value>
std::vector<Value> readList(ByteReader& reader) {
    return reader.readArray<Value>(reader.read<uint64_t>());
}

std::string headerOf(Shard shard, const std::string& fingerprint) {
    return concat("bake shard ", shard.index + 1, "/", shard.count, " ", fingerprint, "\n");
}

/// What lies between the header and the closing hash.
ByteSpan checkedBody(ByteSpan file, Shard shard, const std::string& fingerprint) {
    const ByteSpan content = file.first(file.size() - std::min(file.size(), kHashLength));
    if (contentHash(content) != asText(file.subspan(content.size())))
        throw Error("is cut off or damaged; run that shard again");
    const std::string header = headerOf(shard, fingerprint);
    if (!asText(content).starts_with(header)) throw Error("comes from other inputs or settings; run that shard again");
    return content.subspan(header.size());
}

void require(bool sound) {
    if (!sound) throw Error("is damaged; run that shard again");
}

void appendTile(Bytes& bytes, const TracedTile& tile) {
    appendList(bytes, tile.texels);
    appendValue(bytes, uint64_t{tile.layers.size()});
    for (const TracedLayer& traced : tile.layers) {
        appendValue(bytes, traced.layer);
        appendList(bytes, traced.planes.peaks);
        appendList(bytes, traced.planes.words);
    }
}

TracedTile readTile(ByteReader& reader, TexelPlace corner, const LightmapJob& job) {
    TracedTile tile{readList<TracedTexel>(reader)};
    for (const TracedTexel& texel : tile.texels) {
        const TexelPlace place = placeInTile(corner, texel.cell);
        require(std::max(place.x, place.y) < job.layout.size && texel.point.surface < job.scene.surfaces.size());
        require(texel.point.triangle < job.scene.surfaces[texel.point.surface].triangles.size());
    }
    for (auto left = reader.read<uint64_t>(); left > 0; --left) {
        const auto layer = reader.read<uint32_t>();
        require(layer < job.layers.count() + kMaskChannels &&
                (tile.layers.empty() || tile.layers.back().layer < layer));
        PackedPlanes& planes = tile.layers.emplace_back(TracedLayer{layer}).planes;
        planes.peaks = readList<float>(reader);
        planes.words = readList<uint16_t>(reader);
        const size_t channels = layer < job.layers.count() ? channelsOf(job.settings) : kColorChannels;
        require(planes.peaks.size() == 2 * channels + 1 && planes.isSound());
    }
    return tile;
}

void appendProbe(Bytes& bytes, const TracedProbe& probe) {
    appendList(bytes, probe.layers);
    appendValue(bytes, uint8_t(probe.buried));
}

TracedProbe readProbe(ByteReader& reader, const LightmapJob& job) {
    TracedProbe probe{readList<ProbeLayer>(reader)};
    probe.buried = reader.read<uint8_t>() != 0;
    for (const ProbeLayer& light : probe.layers) require(light.layer < job.layers.count());
    return probe;
}

void decodeInto(ByteSpan body, Shard shard, const LightmapJob& job, TracedLight& traced) {
    const TileGrid grid = job.layout.grid();
    ByteReader reader(body);
    for (size_t index = 0; index < traced.tiles.size(); ++index) {
        if (shard.owns(index)) traced.tiles[index] = readTile(reader, grid.cornerOf(index), job);
    }
    for (size_t index = 0; index < traced.probes.size(); ++index) {
        if (shard.owns(index)) traced.probes[index] = readProbe(reader, job);
    }
    require(reader.remaining() == 0);
}

/// The N of the files that are there. Of several, the one with the most shards done.
size_t findCount(const Path& folder, const std::string& fingerprint) {
    constexpr size_t kMostShards = 1 << 16;
    std::set<size_t> counts;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder / "shards", ignored)) {
        size_t index = 0, count = 0;
        if (std::sscanf(entry.path().filename().c_str(), "%zu-of-%zu.bin", &index, &count) == 2 && count > 0 &&
            count <= kMostShards)
            counts.insert(count);
    }
    if (counts.empty())
        throw Error((folder / "shards").string(), ": holds no shards; run each --shard I/N before --merge");
    if (counts.size() == 1) return *counts.begin();
    return std::ranges::max(counts, {}, [&](size_t count) {
        double done = 0;
        for (size_t index = 0; index < count; ++index) done += isShardDone(folder, {index, count}, fingerprint);
        return done / double(count);
    });
}

}  // namespace

std::string fingerprintOf(const LightmapJob& job, std::span<const Path> inputs) {
    const LightmapSettings& s = job.settings;
    std::string text = concat(BAKE_VERSION, ' ', kRevision, ' ', job.layout.size, ' ', s.samples, ' ', s.mostRounds,
                              ' ', s.cacheRays, ' ', s.cacheCells, ' ', s.bounces, ' ', s.probeSpacing, ' ',
                              job.layers.ofEnvironment, ' ', s.sharesRays(), s.filtersWide());
    for (const Path& input : inputs) text += contentHash(readFile(input));
    for (const std::vector<Vec2>& uvs : job.layout.uvs) text += contentHash(asBytes(uvs));
    for (const std::vector<uint16_t>& pages : job.layout.pages) text += contentHash(asBytes(pages));
    text += contentHash(asBytes(job.layers.ofLight)) + contentHash(asBytes(job.layers.ofSurface));
    // Marks may come from beside the file.
    for (const Surface& surface : job.scene.surfaces) {
        const Marks marks = job.scene.marksOf(surface);
        text += concat(int(marks.ignored), int(marks.fixed), int(marks.shadow), marks.bounce, ' ');
    }
    for (const Light& light : job.scene.lights)
        text += concat(light.node, ' ', light.radius, ' ', job.scene.nodes[light.node].marks.bounce, ' ');
    text += job.settings.directional ? 'd' : 'f';
    text += job.settings.materialBounces ? 'm' : 'l';
    for (const auto& [light, mask] : job.layers.mixed) text += concat(light, ':', mask.channel, ' ');
    for (const bool realtime : job.layers.realtime) text += realtime ? 'r' : 'b';
    if (const Environment* sky = job.environment) {
        text += concat(sky->turns, contentHash(asBytes(sky->equirect.pixels)), contentHash(asBytes(sky->cube.texels)));
    }
    return contentHash(asBytes(text));
}

Path shardPath(const Path& folder, Shard shard) {
    return folder / "shards" / concat(shard.index + 1, "-of-", shard.count, ".bin");
}

Bytes encodeShard(const TracedLight& traced, Shard shard, const std::string& fingerprint) {
    Bytes bytes;
    appendBytes(bytes, asBytes(headerOf(shard, fingerprint)));
    for (size_t index = 0; index < traced.tiles.size(); ++index) {
        if (shard.owns(index)) appendTile(bytes, traced.tiles[index]);
    }
    for (size_t index = 0; index < traced.probes.size(); ++index) {
        if (shard.owns(index)) appendProbe(bytes, traced.probes[index]);
    }
    appendBytes(bytes, asBytes(contentHash(bytes)));
    return bytes;
}

bool isShardDone(const Path& folder, Shard shard, const std::string& fingerprint) try {
    checkedBody(readFile(shardPath(folder, shard)), shard, fingerprint);
    return true;
} catch (const Error&) {
    return false;
}

TracedLight mergeShards(const Path& folder, size_t count, const LightmapJob& job, const std::string& fingerprint,
                        Journal& journal) {
    const Stage stage(journal, "merge shards");
    const float spacing = job.settings.probeSpacing;
    TracedLight traced;
    traced.tiles.resize(job.layout.grid().tileCount());
    traced.probes.resize(spacing > 0 ? placeProbes(job.scene, job.layers, spacing).probeCount() : 0);
    for (Shard shard{0, count > 0 ? count : findCount(folder, fingerprint)}; shard.index < shard.count; ++shard.index) {
        const Path path = shardPath(folder, shard);
        if (!std::filesystem::exists(path))
            throw Error(path.string(), ": is missing; run --shard ", shard.index + 1, "/", shard.count);
        const Bytes file = readFile(path);
        namingFile(path, [&] { decodeInto(checkedBody(file, shard, fingerprint), shard, job, traced); });
    }
    return traced;
}

}  // namespace bake
