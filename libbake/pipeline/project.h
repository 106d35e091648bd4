// A project file: the assets to bake, and how. docs/bake-project.md describes it.
#pragma once

#include <map>
#include <optional>

#include "bake/core/files.h"

namespace bake {

/// Each is baked by one tool, whose flags are its keys.
enum class AssetKind { Environment, Mesh, Scene };
constexpr const char* kAssetKindNames[] = {"environment", "mesh", "scene"};
constexpr const char* kAssetTools[] = {"prefilter-cubemap", "bake-visibility-cones", "bake-receivers"};

enum class KeyKind { Switch, File, Value };
using ToolKeys = std::map<std::string, KeyKind>;

/// Each key's flags as they are passed, such as "--size=256". Files are absolute.
using ToolSettings = std::map<std::string, std::vector<std::string>>;

struct Budget {
    double bytes = 0, lightsOnATexel = 0;  ///< 0 for no limit.
};

struct Asset {
    AssetKind kind = AssetKind::Scene;
    Path file;
    std::string name;    ///< The file as the project names it.
    std::string folder;  ///< Below the output; for a mesh, the file without its extension.
    ToolSettings settings;
    ToolSettings environment;           ///< For a scene's cubemaps.
    std::optional<ToolSettings> cones;  ///< For a scene that gets cones.
    Path sky;                           ///< What is prefiltered; may be empty for a scene.
    bool sheen = false;
    int shards = 4;  ///< On a cluster.
    Budget budget;
};

/// Expands globs, leaving out what lies in `output`, and applies defaults and then `profile`, which may be empty.
/// `keys` has an entry for each AssetKind. Throws an Error that gives the line.
std::vector<Asset> parseProject(ByteSpan text, const Path& folder, const Path& output, const std::string& profile,
                                std::span<const ToolKeys> keys);

/// Asks the tools in a folder for their keys.
std::vector<ToolKeys> askToolKeys(const Path& tools);

}  // namespace bake
