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

/// Its keys follow theirs.
constexpr const char* kExportTool = "bake-export";

enum class KeyKind { Switch, File, Value };
using ToolKeys = std::map<std::string, KeyKind>;

/// Each key's flags as they are passed, such as "--size=256". Files are absolute.
using ToolSettings = std::map<std::string, std::vector<std::string>>;

struct Budget {
    double bytes = 0, lightsOnATexel = 0;  ///< 0 for no limit.
    std::map<std::string, double> costs;   ///< By their names in kExportCosts.
};

/// The counts of an export's report that a budget can hold.
constexpr const char* kExportCosts[] = {"disk_bytes", "memory_bytes", "gpu_bytes", "draws_for_a_light",
                                        "texels_for_a_light"};

struct AssetExport {
    ToolSettings settings;
    std::string folder;  ///< Below the output.
};

struct Asset {
    AssetKind kind = AssetKind::Scene;
    Path file;
    std::string name;    ///< The file as the project names it.
    std::string folder;  ///< Below the output; for a mesh, the file without its extension.
    ToolSettings settings;
    ToolSettings environment;            ///< For a scene's cubemaps.
    std::optional<ToolSettings> cones;   ///< For a scene that gets cones.
    Path sky;                            ///< What is prefiltered; may be empty for a scene.
    std::optional<AssetExport> shipped;  ///< For a scene or an environment that is exported.
    bool sheen = false;
    int shards = 4;  ///< On a cluster.
    Budget budget;
};

/// Expands globs, leaving out what lies in `output`, and applies defaults and then `profile`, which may be empty.
/// `keys` has an entry for each AssetKind, and one for the export. Throws an Error that gives the line.
std::vector<Asset> parseProject(ByteSpan text, const Path& folder, const Path& output, const std::string& profile,
                                std::span<const ToolKeys> keys);

/// Asks the tools in a folder for their keys.
std::vector<ToolKeys> askToolKeys(const Path& tools);

}  // namespace bake
