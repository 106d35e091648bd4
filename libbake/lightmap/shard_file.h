// The files in which the shards of a bake wait for their merge. They are working files: only the release that wrote
// one reads it.
#pragma once

#include "bake/core/output_set.h"
#include "bake/lightmap/lightmap.h"

namespace bake {

/// A hash of everything that tracing depends on.
std::string fingerprintOf(const LightmapJob& job, std::span<const Path> inputs);

/// FOLDER/shards/I-of-N.bin, with I from 1.
Path shardPath(const Path& folder, Shard shard);

Bytes encodeShard(const TracedLight& traced, Shard shard, const std::string& fingerprint);

/// Whether the shard's file is there, whole, and from the same inputs.
bool isShardDone(const Path& folder, Shard shard, const std::string& fingerprint);

/// Joins the shards of a folder. Throws an Error that names one which is missing, damaged or from other inputs.
/// `count` may be 0, to take it from the files.
TracedLight mergeShards(const Path& folder, size_t count, const LightmapJob& job, const std::string& fingerprint,
                        Journal& journal);

}  // namespace bake
