// Reads a project as bake-project does, and each of its tool runs as that tool does.
#pragma once

#include "bake/live/recipe.h"
#include "bake/pipeline/project.h"

namespace bake {

struct WatchOptions {
    Path project;
    std::string profile;
    std::vector<std::string> levels;  ///< Patterns for the scenes' files. With none, all scenes are shown.
};

/// `keys` is from askToolKeys(). Throws an Error that names the project.
std::vector<LevelRecipe> readRecipes(const WatchOptions& options, std::span<const ToolKeys> keys, Journal& journal);

}  // namespace bake
