#include "watch/recipes.h"

#include "bake/core/names.h"
#include "bake/pipeline/plan.h"
#include "common/command_line.h"
#include "cones/add_cones.h"
#include "cubemap/bake_cubemap.h"
#include "receivers/options.h"

namespace bake {
namespace {

using Words = std::vector<std::string>;

template <class Options>
std::shared_ptr<Options> optionsOf(const Words& command, void (*declare)(Flags&, Options&)) {
    const auto options = std::make_shared<Options>();
    Flags flags;
    declare(flags, *options);
    bool strict = false;
    flags.toggle("--strict", strict, "The page shows the warnings either way.");
    std::vector<const char*> arguments;
    for (const std::string& word : command) arguments.push_back(word.c_str());
    namingFile(command[0], [&] {
        parseCommandLine(int(arguments.size()), arguments.data(), flags);
        for (const auto& rule : flags.checks()) rule();
    });
    return options;
}

bool isOneOf(const std::string& word, std::span<const char* const> flags) {
    return std::ranges::any_of(flags, [&](const char* flag) { return word.substr(0, word.find('=')) == flag; });
}

/// The words of a command that `counts` picks.
template <class Counts>
std::string keyOf(const Words& command, const Counts& counts) {
    std::string key;
    for (const std::string& word : command) {
        if (counts(word)) key += word + '\n';
    }
    return key;
}

constexpr const char* kSkyFlags[] = {"--env", "--rotate", "--env-strength", "--mirror", "--layout"};
/// These leave the light as it is, or change only the colours of lamps.
constexpr const char* kIdleFlags[] = {"--output", "--strict", "--zstd", "--layers", "--light-strength"};

bool changesBake(const std::string& word) { return !isOneOf(word, kIdleFlags); }

Step<BakedCubemap(Journal&)> cubemapStep(const Words& command) {
    const auto options = optionsOf(command, declareCubemapFlags);
    const auto encode = [format = options->texture.format](const std::vector<CubeMap>& mips) {
        const TexelView texels = texelsOf(mips);
        const float scale = scaleToFit(texels, format);
        return ScaledTexture{encodeTexels(texels, format, scale), scale};
    };
    return {keyOf(command, changesBake), [options, encode](Journal& journal) {
                return bakeCubemap(readEnvironment(options->input, options->environment, journal), *options, encode,
                                   journal);
            }};
}

/// The cones' tool is the first to read the scene, and the lightmap's reads what it wrote. Here it is read only once.
void addConeStep(const Words& command, LevelRecipe& recipe) {
    const auto options = optionsOf(command, declareConeFlags);
    recipe.reading = options->reading;
    recipe.marks = std::exchange(options->marks.marks, {});
    recipe.key = keyOf(options->marks.texts, changesBake);
    recipe.cones = {keyOf(command, changesBake),
                    [options](Document& document, Journal& journal) { addCones(document, *options, journal); }};
}

void addLightmapStep(const Words& command, LevelRecipe& recipe) {
    const auto options = optionsOf(command, declareLightmapFlags);
    if (!options->reading.root.empty()) recipe.reading.root = options->reading.root;
    recipe.reading.lightStrength *= options->reading.lightStrength;
    recipe.marks.insert(recipe.marks.end(), options->marks.marks.begin(), options->marks.marks.end());
    const auto isOfSky = [](const std::string& word) { return isOneOf(word, kSkyFlags); };
    recipe.key += keyOf(command, [&](const std::string& word) { return changesBake(word) && !isOfSky(word); });
    if (!options->environmentFile.empty()) {
        recipe.sky = {keyOf(command, isOfSky), [options](Journal& journal) {
                          return readEnvironment(options->environmentFile, options->environment, journal);
                      }};
    }
    recipe.preparation = preparationFor(*options);
    recipe.patterns = options->patterns;
    recipe.layOut = [options](const Document& document, const Scene& scene, Journal& journal) {
        return layOutLevel(document, scene, options->atlas, {}, journal);
    };
    recipe.settingsFor = [options](int atlasSize) { return settingsFor(*options, atlasSize); };
    recipe.format = options->texture.format;
    recipe.reflectionProbes = options->reflectionProbes;
}

LevelRecipe recipeOf(const Asset& asset) {
    LevelRecipe recipe{.name = asset.name, .scene = asset.file};
    for (const Job& job : planJobs({&asset, 1}, {})) {
        const std::string& tool = job.command[0];
        if (tool == "bake-visibility-cones") addConeStep(job.command, recipe);
        if (tool == "bake-receivers") addLightmapStep(job.command, recipe);
        if (tool != "prefilter-cubemap") continue;
        const bool sheen = Path(job.outputs[0]).stem() == "sheen";
        (sheen ? recipe.sheen : recipe.cubemap) = cubemapStep(job.command);
    }
    return recipe;
}

/// A wildcard in the project must not take the scenes of an earlier bake for sources. bake-project leaves out its own
/// output, which is not known here, but which has its work folder in it.
bool liesInBake(const Path& file, const Path& projectFolder) {
    for (Path folder = file.parent_path(); folder != projectFolder && folder.has_relative_path();
         folder = folder.parent_path()) {
        if (std::filesystem::exists(folder / kWorkFolder)) return true;
    }
    return false;
}

std::vector<LevelRecipe> recipesOf(std::vector<Asset> assets, const WatchOptions& options, const Path& folder) {
    std::erase_if(assets,
                  [&](const Asset& asset) { return asset.kind != AssetKind::Scene || liesInBake(asset.file, folder); });
    if (assets.empty()) throw Error("has no [[scene]], and only scenes are shown live");
    Words names;
    for (const Asset& asset : assets) names.push_back(asset.name);
    for (const std::string& pattern : options.levels) {
        if (std::ranges::none_of(names, [&](const std::string& name) { return matchesWildcard(pattern, name); }))
            throw Error("--level '", pattern, "' matches no scene's file", suggestion(pattern, names));
    }
    std::vector<LevelRecipe> recipes;
    for (const Asset& asset : assets) {
        const auto matches = [&](const std::string& pattern) { return matchesWildcard(pattern, asset.name); };
        if (!options.levels.empty() && std::ranges::none_of(options.levels, matches)) continue;
        recipes.push_back(namingFile(asset.name, [&] { return recipeOf(asset); }));
        // One file may be baked in several ways.
        if (std::ranges::count(names, asset.name) > 1) recipes.back().name += concat(" (", asset.folder, ")");
    }
    return recipes;
}

}  // namespace

std::vector<LevelRecipe> readRecipes(const WatchOptions& options, std::span<const ToolKeys> keys, Journal& journal) {
    const Bytes text = readInput(options.project, journal);
    const Path folder = std::filesystem::absolute(options.project).lexically_normal().parent_path();
    return namingFile(options.project, [&] {
        return recipesOf(parseProject(text, folder, {}, options.profile, keys), options, folder);
    });
}

}  // namespace bake
