#include "bake/pipeline/project.h"

#include <algorithm>
#include <set>
#include <sstream>

#include "bake/core/names.h"
#include "bake/core/process.h"
#include "bake/core/toml.h"
#include "bake/pipeline/find_files.h"

namespace bake {
namespace {

using Kind = TomlValue::Kind;
using Names = std::vector<std::string>;

template <class... Parts>
[[noreturn]] void refuse(const TomlValue& value, const Parts&... parts) {
    throw Error("line ", value.line, ": ", parts...);
}

std::string withHyphens(std::string key) {
    std::ranges::replace(key, '_', '-');
    return key;
}

std::string keyOf(const TomlValue& value) { return withHyphens(value.key); }

const TomlValue& expect(const TomlValue& value, Kind kind) {
    constexpr const char* kNames[] = {"text in quotes", "a number", "true or false", "a list", "a table"};
    if (value.kind != kind) refuse(value, value.key, " takes ", kNames[int(kind)]);
    return value;  // NOLINT(bugprone-return-const-ref-from-parameter): each value is a part of the parsed file
}

void requireKnown(const TomlValue& table, const Names& known) {
    for (const TomlValue& entry : expect(table, Kind::Table).children) {
        if (std::ranges::count(known, keyOf(entry)) == 0)
            refuse(entry, "unknown key '", entry.key, "'", suggestion(keyOf(entry), known));
    }
}

void requireKeys(const TomlValue& table, const ToolKeys& keys, Names own) {
    for (const auto& key : keys) own.push_back(key.first);
    requireKnown(table, own);
}

/// An empty table if it is not there.
const TomlValue& childOf(const TomlValue& table, const std::string& key) {
    static const TomlValue absent;
    const auto found = std::ranges::find_if(
        table.children, [&](const TomlValue& child) { return keyOf(child) == key || child.key == key; });
    return found == table.children.end() ? absent : *found;
}

double positive(const TomlValue& value, double most) {
    const double number = std::strtod(expect(value, Kind::Number).text.c_str(), nullptr);
    if (!(number >= 1 && number <= most)) refuse(value, value.key, " must be from 1 to ", most);
    return number;
}

void applyBudget(const TomlValue& table, Budget& budget) {
    constexpr double kLargestBudget = 1e15;
    Names known{"bytes", "lights-on-a-texel"};
    for (const char* cost : kExportCosts) known.push_back(withHyphens(cost));
    requireKnown(table, known);
    for (const TomlValue& entry : table.children) {
        const double limit = positive(entry, kLargestBudget);
        if (keyOf(entry) == "bytes") budget.bytes = limit;
        if (keyOf(entry) == "lights-on-a-texel") budget.lightsOnATexel = limit;
        for (const char* cost : kExportCosts) {
            if (keyOf(entry) == withHyphens(cost)) budget.costs[cost] = limit;
        }
    }
}

Path pathOf(const TomlValue& value, const Path& folder) {
    expect(value, Kind::String);
    return namingFile(concat("line ", value.line), [&] { return typedPath(value.text, folder); });
}

/// A name that is safe in a path and in a Ninja file, part by part.
std::string safeFolder(const Path& path) {
    Path safe;
    for (const Path& part : path.relative_path()) {
        if (part != "." && part != ".." && !part.empty()) safe /= safeName(part.string());
    }
    return safe.empty() ? "." : safe.generic_string();
}

class Parser {
public:
    Parser(const TomlValue& root, Path folder, std::span<const ToolKeys> keys)
        : root_(root), folder_(std::move(folder)), keys_(keys) {}

    /// Tables that are not in use are checked too, so that a mistake shows when it is made.
    void checkLayers() const {
        checkLayer(childOf(root_, "defaults"));
        for (const TomlValue& profile : expect(childOf(root_, "profile"), Kind::Table).children) checkLayer(profile);
    }

    Asset assetOf(AssetKind kind, const TomlValue& entry, const TomlValue& profile) const {
        const TomlValue& defaults = childOf(root_, "defaults");
        Asset asset{kind};
        if (kind == AssetKind::Scene) asset.cones.emplace();
        applyBudget(childOf(root_, "budget"), asset.budget);
        applyLayer(defaults, asset);
        apply(entry, asset, {"file", "folder"});
        applyLayer(profile, asset);
        if (asset.shipped && !asset.shipped->settings.contains("target"))
            refuse(entry, "its export needs a target, such as \"device\"");
        if (kind != AssetKind::Scene) return asset;
        // Cones would give each instance a mesh of its own, so they are no default for a scene that shares its meshes.
        const auto sharing = asset.settings.find("share-meshes");
        const bool shares = sharing != asset.settings.end() && !sharing->second.empty();
        const auto namesCones = [](const TomlValue& table) { return !childOf(table, "cones").key.empty(); };
        const bool conesNamed =
            namesCones(entry) || namesCones(childOf(defaults, "scene")) || namesCones(childOf(profile, "scene"));
        if (shares && !conesNamed) asset.cones.reset();
        // The cones and the lightmap must take each thing for the same.
        if (asset.cones && asset.settings.contains("mark")) {
            Names& marks = (*asset.cones)["mark"];
            marks.insert(marks.begin(), asset.settings["mark"].begin(), asset.settings["mark"].end());
        }
        // The cones' step is the first to read the scene, and its lights are to be multiplied once.
        for (const char* key : {"root", "strict"}) {
            if (asset.cones && asset.settings.contains(key)) (*asset.cones)[key] = asset.settings[key];
        }
        if (asset.cones && asset.settings.contains("light-strength")) asset.cones->erase("light-strength");
        // The cubemap and the lightmap must see the same sky.
        for (const char* key : {"rotate", "mirror", "layout", "env-strength"}) {
            if (asset.settings.contains(key)) asset.environment[key] = asset.settings[key];
            if (asset.environment.contains(key)) asset.settings[key] = asset.environment[key];
        }
        return asset;
    }

private:
    void checkLayer(const TomlValue& layer) const {
        requireKnown(layer, {"environment", "mesh", "scene", "budget"});
        for (const AssetKind kind : {AssetKind::Environment, AssetKind::Mesh, AssetKind::Scene}) {
            Asset unused{kind};
            applyLayer(layer, unused);
        }
    }

    void applyLayer(const TomlValue& layer, Asset& asset) const {
        applyBudget(childOf(layer, "budget"), asset.budget);
        if (asset.kind == AssetKind::Scene) {
            Asset sky{.kind = AssetKind::Environment, .settings = asset.environment, .sheen = asset.sheen};
            apply(childOf(layer, "environment"), sky);
            asset.environment = sky.settings;
            asset.sheen = sky.sheen;
            Asset mesh{.kind = AssetKind::Mesh, .settings = asset.cones.value_or(ToolSettings())};
            apply(childOf(layer, "mesh"), mesh);
            if (asset.cones) asset.cones = mesh.settings;
        }
        apply(childOf(layer, kAssetKindNames[int(asset.kind)]), asset);
    }

    void apply(const TomlValue& table, Asset& asset, Names own = {}) const {
        own.emplace_back("budget");
        if (asset.kind != AssetKind::Mesh) own.insert(own.end(), {"sheen", "export"});
        if (asset.kind == AssetKind::Scene) own.insert(own.end(), {"cones", "environment", "shards"});
        applyFlags(table, asset.kind, asset.settings, own);
        for (const TomlValue& entry : table.children) {
            if (entry.key == "budget") applyBudget(entry, asset.budget);
            if (entry.key == "sheen") asset.sheen = expect(entry, Kind::Boolean).text == "true";
            if (entry.key == "shards") asset.shards = int(positive(entry, 1000));
            if (entry.key == "env") asset.sky = fileOf(entry);
            if (entry.key == "environment") applyFlags(entry, AssetKind::Environment, asset.environment);
            if (entry.key == "export") applyExport(entry, asset.shipped);
            if (entry.key != "cones") continue;
            asset.cones = entry.text == "false" ? std::nullopt : std::optional(asset.cones.value_or(ToolSettings()));
            if (entry.kind != Kind::Boolean) applyFlags(entry, AssetKind::Mesh, asset.cones.value());
        }
    }

    /// It is a target's name, a table of flags, or false.
    void applyExport(const TomlValue& value, std::optional<AssetExport>& shipped) const {
        if (value.kind == Kind::Boolean && value.text == "false") return shipped.reset();
        if (value.kind != Kind::String && value.kind != Kind::Table)
            refuse(value, "export takes a target in quotes, a table of flags, or false");
        if (!shipped) shipped.emplace();
        if (value.kind == Kind::String) {
            shipped->settings["target"] = {"--target=" + value.text};
            return;
        }
        const ToolKeys& keys = keys_.back();
        requireKeys(value, keys, {"folder"});
        for (const TomlValue& entry : value.children) {
            if (entry.key == "folder")
                shipped->folder = safeFolder(pathOf(entry, folder_));
            else
                shipped->settings[keyOf(entry)] = wordsOf(entry, keys.at(keyOf(entry)));
        }
        const auto target = shipped->settings.find("target");
        if (target != shipped->settings.end() && target->second.size() != 1) refuse(value, "export takes one target");
    }

    void applyFlags(const TomlValue& table, AssetKind kind, ToolSettings& settings, const Names& own = {}) const {
        const ToolKeys& keys = keys_[size_t(kind)];
        requireKeys(table, keys, own);
        for (const TomlValue& entry : table.children) {
            const std::string key = keyOf(entry);
            if (!keys.contains(key)) continue;
            // These two are ways to say one thing, so the later replaces the earlier.
            if (kind == AssetKind::Scene && (key == "size" || key == "texels-per-metre")) {
                settings.erase("size");
                settings.erase("texels-per-metre");
            }
            // One atlas of a given size replaces the pages of an earlier table.
            if (kind == AssetKind::Scene && key == "size" && childOf(table, "page-size").key.empty())
                settings.erase("page-size");
            settings[key] = wordsOf(entry, keys.at(key));
        }
    }

    Names wordsOf(const TomlValue& entry, KeyKind kind) const {
        const std::string flag = "--" + keyOf(entry);
        Names words;
        for (const TomlValue& value : entry.kind == Kind::Array ? std::span(entry.children) : std::span(&entry, 1)) {
            if (!value.scalar()) refuse(entry, entry.key, " takes a value, or a list of them");
            if (kind != KeyKind::Switch) {
                words.push_back(concat(flag, "=", kind == KeyKind::File ? fileOf(value).string() : value.text));
            } else if (expect(value, Kind::Boolean).text == "true") {
                words.push_back(flag);
            }
        }
        return words;
    }

    Path fileOf(const TomlValue& value) const { return (folder_ / pathOf(value, folder_)).lexically_normal(); }

    const TomlValue& root_;
    Path folder_;
    std::span<const ToolKeys> keys_;
};

std::vector<Path> filesOf(const TomlValue& entry, const Path& folder, const Path& output) {
    const TomlValue& patterns = childOf(entry, "file");
    if (patterns.key.empty()) refuse(entry, "this entry needs a file");
    std::vector<Path> files;
    for (const TomlValue& pattern :
         patterns.kind == Kind::Array ? std::span(patterns.children) : std::span(&patterns, 1)) {
        const std::vector<Path> found = expandGlob(folder, pathOf(pattern, folder), output);
        if (found.empty()) refuse(pattern, "'", pattern.text, "' matches no file");
        files.insert(files.end(), found.begin(), found.end());
    }
    return files;
}

/// By default it lies in the baked folder, under its target's name. A chosen folder that several files share has one
/// for each in it.
std::string exportFolderOf(const Asset& asset, const AssetExport& chosen, bool shared) {
    if (!chosen.folder.empty()) return safeFolder(Path(chosen.folder) / (shared ? asset.file.stem() : ""));
    const std::string& flag = chosen.settings.at("target").front();
    return safeFolder(Path(asset.folder) / flag.substr(flag.find('=') + 1));
}

/// The places below the output that are spoken for.
class Places {
public:
    /// A mesh's place is a file, and may have a folder's name.
    void take(const TomlValue& entry, const std::string& place, bool isFile, const std::string& owner) {
        const auto [other, added] = owners_.try_emplace({isFile, place}, owner);
        if (!added)
            refuse(entry, owner, " and ", other->second, " would both be baked to '", place, "'; give one a folder");
    }

private:
    std::map<std::pair<bool, std::string>, std::string> owners_;
};

}  // namespace

std::vector<Asset> parseProject(ByteSpan text, const Path& folder, const Path& output, const std::string& profile,
                                std::span<const ToolKeys> keys) {
    const TomlValue root = parseToml(text);
    const TomlValue& version = childOf(root, "format-version");
    if (!version.key.empty() && version.text != "1")
        refuse(version, "format_version ", version.text, " needs a newer release");
    requireKnown(root, {"format-version", "defaults", "profile", "budget", "environment", "mesh", "scene"});
    const Parser parser(root, folder, keys);
    parser.checkLayers();
    Names profiles;
    for (const TomlValue& table : childOf(root, "profile").children) profiles.push_back(table.key);
    if (!profile.empty() && std::ranges::count(profiles, profile) == 0)
        throw Error("has no profile '", profile, "'", suggestion(profile, profiles));

    std::vector<Asset> assets;
    Places places;
    for (const AssetKind kind : {AssetKind::Environment, AssetKind::Mesh, AssetKind::Scene}) {
        const TomlValue& list = childOf(root, kAssetKindNames[int(kind)]);
        if (!list.key.empty() && list.kind != Kind::Array) refuse(list, "write each entry as [[", list.key, "]]");
        for (const TomlValue& entry : list.children) {
            const Asset common = parser.assetOf(kind, entry, childOf(childOf(root, "profile"), profile));
            const TomlValue& chosen = childOf(entry, "folder");
            const std::vector<Path> files = filesOf(entry, folder, output);
            for (const Path& file : files) {
                Asset asset = common;
                asset.file = (folder / file).lexically_normal();
                asset.name = file.generic_string();
                if (kind == AssetKind::Environment) asset.sky = asset.file;
                const bool nested = kind == AssetKind::Mesh || files.size() > 1;
                asset.folder = safeFolder(chosen.key.empty() ? Path(file).replace_extension()
                                                             : pathOf(chosen, folder) / (nested ? file.stem() : ""));
                places.take(entry, asset.folder, kind == AssetKind::Mesh, concat("'", asset.name, "'"));
                if (asset.shipped) {
                    asset.shipped->folder = exportFolderOf(asset, *asset.shipped, files.size() > 1);
                    places.take(entry, asset.shipped->folder, false, concat("the export of '", asset.name, "'"));
                }
                assets.push_back(std::move(asset));
            }
        }
    }
    if (assets.empty()) throw Error("lists nothing to bake; add an [[environment]], a [[mesh]] or a [[scene]]");
    return assets;
}

std::vector<ToolKeys> askToolKeys(const Path& tools) {
    const std::set<std::string> reserved{"output", "report", "depfile", "config",      "quiet", "threads",
                                         "shard",  "merge",  "skybox",  "skybox-size", "lobe"};
    std::vector<ToolKeys> all;
    Names names(std::begin(kAssetTools), std::end(kAssetTools));
    names.emplace_back(kExportTool);
    for (const std::string& tool : names) {
        std::istringstream lines(runProcess({tools / tool, "--print-keys"}, Capture::Output).output);
        ToolKeys& keys = all.emplace_back();
        for (std::string key, kind; lines >> key >> kind;) {
            if (!reserved.contains(key))
                keys[key] = kind == "switch" ? KeyKind::Switch : kind == "file" ? KeyKind::File : KeyKind::Value;
        }
    }
    return all;
}

}  // namespace bake
