#include "bake/pipeline/find_files.h"

#include <set>

#include "bake/core/names.h"
#include "bake/format/json.h"
#include "bake/format/shadowmask.h"
#include "bake/gltf/flatten.h"

namespace bake {
namespace {

namespace fs = std::filesystem;

void expand(const Path& folder, const Path& found, const Path::iterator& part, const Path::iterator& end,
            const Path& excluded, std::set<Path>& matches) {
    std::error_code ignored;
    if (part == end) {
        if (fs::exists(folder / found, ignored)) matches.insert(found);
        return;
    }
    if (part->string().find('*') == std::string::npos)
        return expand(folder, found / *part, std::next(part), end, excluded, matches);
    const bool deep = *part == "**";
    if (deep) expand(folder, found, std::next(part), end, excluded, matches);
    for (const auto& entry : fs::directory_iterator(folder / found, ignored)) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with('.') || fs::equivalent(entry, excluded, ignored)) continue;
        if (deep) {
            // A link could lead back up, and never end.
            if (entry.is_directory(ignored) && !entry.is_symlink(ignored))
                expand(folder, found / name, part, end, excluded, matches);
        } else if (matchesWildcard(part->string(), name)) {
            expand(folder, found / name, std::next(part), end, excluded, matches);
        }
    }
}

/// A model with lights of its own, or the size of a room, is taken for a level; any other for a prop.
bool looksLikeLevel(const Path& file) try {
    constexpr float kNarrowestRoomMetres = 3;
    Journal unused;
    const Scene scene = readScene(file, Images::None, unused);
    const Vec3 size = boundsOf(scene).size();
    return std::ranges::none_of(scene.surfaces, &Surface::deformed) &&
           (!scene.lights.empty() || std::min(size.x, size.z) > kNarrowestRoomMetres);
} catch (const Error&) {
    return false;  // the bake will say what is wrong with it
}

/// The keys that would show in a level's materials.
std::string keysForMaterials(const Path& file) {
    // Rougher than these, a highlight or a reflection is a faint haze.
    constexpr float kShowsHighlight = 0.7f, kShowsReflection = 0.5f;
    Journal unused;
    const Scene scene = readScene(file, Images::None, unused);
    bool bumpy = false, highlighted = false, reflecting = false;
    for (const Surface& surface : scene.surfaces) {
        const Material& material = scene.materials[surface.material];
        if (material.unlit) continue;
        const bool varies = material.metallicRoughnessTexture.image >= 0;
        bumpy |= material.normalTexture.image >= 0;
        highlighted |= varies || material.roughness < kShowsHighlight;
        reflecting |= varies || material.roughness < (material.metallic > 0.5f ? kShowsHighlight : kShowsReflection);
    }
    std::string keys;
    if (bumpy || highlighted) keys += "directional = true  # for normal maps and highlights\n";
    if (reflecting) keys += "reflections = \"auto\"  # for glossy and metal surfaces\n";
    if (reflecting && !scene.lights.empty() && scene.lights.size() <= kMaskChannels)
        keys += "mixed = [\"*\"]  # true highlights; the game then draws these lights, with their baked shadows\n";
    return keys;
}

std::string entryFor(const char* kind, const Path& file) {
    return concat("\n[[", kind, "]]\nfile = ", Json(file.generic_string()).dump());
}

}  // namespace

std::vector<Path> expandGlob(const Path& folder, const Path& pattern, const Path& excluded) {
    if (pattern.string().find('*') == std::string::npos) return {pattern};
    std::set<Path> matches;
    expand(folder, {}, pattern.begin(), pattern.end(), excluded, matches);
    return {matches.begin(), matches.end()};
}

std::string firstProjectFor(const Path& folder) {
    const std::set<std::string> models{".glb", ".gltf", ".fbx", ".obj", ".dae", ".3ds", ".ply"};
    std::vector<Path> skies, levels, props;
    for (const Path& file : expandGlob(folder, "**/*.*")) {
        // What an earlier bake wrote is no source.
        if (fs::exists(folder / file.parent_path() / "lightmap.json") ||
            fs::exists(folder / file.parent_path().parent_path() / "lightmap.json"))
            continue;
        const std::string extension = lowerExtension(file);
        if (extension == ".hdr" || extension == ".exr") skies.push_back(file);
        if (!models.contains(extension)) continue;
        std::vector<Path>& list = looksLikeLevel(folder / file) ? levels : props;
        list.push_back(file);
    }
    if (skies.empty() && levels.empty() && props.empty())
        throw Error(folder.string(), ": holds no environment or model to bake");
    std::string text =
        "# Bake with: bake-project project.toml -o baked\n# Any flag of the tool that bakes an entry is a key of "
        "it.\nformat_version = 1\n";
    for (const Path& file : skies) text += entryFor("environment", file);
    for (const Path& file : props) text += entryFor("mesh", file);
    for (const Path& file : levels) {
        text +=
            entryFor("scene", file) + (levels.size() == 1 ? "folder = \".\"  # straight into the output folder\n" : "");
        if (!skies.empty()) text += "env = " + Json(skies[0].generic_string()).dump();
        text += keysForMaterials(folder / file);
        text += "# dynamic = [\"lamp*\"]\n";
    }
    return text;
}

}  // namespace bake
