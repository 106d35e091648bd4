#include "bake/pipeline/compare_bakes.h"

#include <set>

#include "bake/core/output_set.h"
#include "bake/format/json.h"
#include "bake/format/lightmap_pages.h"
#include "bake/gltf/flatten.h"
#include "bake/gltf/lightmap_places.h"
#include "bake/image/image_file.h"
#include "bake/image/preview_sky.h"
#include "bake/image/texture_file.h"
#include "bake/pipeline/compare_exports.h"
#include "bake/pipeline/compare_parts.h"
#include "bake/pipeline/compare_reflections.h"
#include "bake/pipeline/compare_scenes.h"
#include "bake/pipeline/find_files.h"

namespace bake {
namespace {

namespace fs = std::filesystem;

/// `valueOf(side, record, slot, colour)` gives what is compared of each light in each receiver.
template <class ValueOf>
Difference compareSlots(const std::array<Receivers, 2>& both, const ValueOf& valueOf) {
    std::array<std::vector<std::string>, 2> names;
    for (size_t side = 0; side < 2; ++side) {
        for (const ReceiverLight& light : both[side].lights) names[side].push_back(light.name);
    }
    return compareLayers(names[0], names[1], [&](size_t side, size_t light) {
        const Receivers& receivers = both[side];
        Image layer(receivers.size, receivers.size);
        for (const ReceiverBatch& batch : receivers.batches) {
            const auto slot = size_t(std::ranges::find(batch.lights, light) - batch.lights.begin());
            if (slot == batch.lights.size()) continue;
            for (size_t index = batch.first; index < size_t{batch.first} + batch.count; ++index) {
                const ReceiverRecord& record = receivers.records[index];
                const Vec3 color = decodeRgbm(record.rgbm[slot]) * receivers.lights[light].range;
                layer.at(record.x, record.y) += valueOf(side, index, slot, color);
            }
        }
        return layer;
    });
}

Difference compareReceivers(const std::array<Receivers, 2>& both) {
    return compareSlots(both, [](size_t, size_t, size_t, Vec3 color) { return color; });
}

/// Each light's moments, as the runtime adds them up. Where a light is dim, its direction counts for little.
Difference compareDirections(const std::array<Path, 2>& paths) {
    std::array<Receivers, 2> both;
    std::array<std::vector<DirectionRecord>, 2> directions;
    for (size_t side = 0; side < 2; ++side) {
        const Path list = paths[side].parent_path() / "receivers.json";
        const Bytes text = readFile(list);
        const Bytes records = readFile(Path(list).replace_extension(".bin"));
        both[side] = namingFile(list, [&] { return parseReceivers(asText(text), records); });
        const Bytes bytes = readFile(paths[side]);
        directions[side] = namingFile(
            paths[side], [&] { return ByteReader(bytes).readArray<DirectionRecord>(both[side].records.size()); });
    }
    return compareSlots(both, [&](size_t side, size_t record, size_t slot, Vec3 color) {
        const LightMoments moments = decodeDirection(directions[side][record][slot], luminance(color));
        return Vec3::all(moments.total) + moments.lean;
    });
}

/// With each surface's TEXCOORD_1 as the lightmap sees it, and the pages side by side along u.
Scene readPlacedScene(const Path& path, Journal& journal) {
    const Document document = readDocument(path, journal);
    Scene scene = flatten(document, Images::All, journal);
    const std::vector<LightmapPlace> places = readLightmapPlaces(document, scene, kMaxAtlasPages);
    for (size_t index = 0; index < places.size(); ++index) {
        if (scene.surfaces[index].uvs.size() < 2) continue;
        for (Vec2& uv : scene.surfaces[index].uvs[1]) uv = places[index](uv) + Vec2{float(places[index].page), 0};
    }
    return scene;
}

Difference compareFiles(const std::array<Path, 2>& paths, Journal& journal) {
    const std::array bytes{readFile(paths[0]), readFile(paths[1])};
    for (const Path& path : paths) journal.noteInput(path);
    const auto both = [&](const auto& read) {
        return std::array{namingFile(paths[0], [&] { return read(0); }), namingFile(paths[1], [&] { return read(1); })};
    };
    const auto companion = [&](size_t side, const char* extension) {
        return readFile(Path(paths[side]).replace_extension(extension));
    };
    const std::string extension = lowerExtension(paths[0]);
    if (paths[0].filename() == kDeviceLightingFile) return compareDeviceLighting(paths);
    if (devicePageOf(paths[0].filename())) return compareDevicePages(paths);
    if (paths[0].filename() == "direction.bin") return compareDirections(paths);
    if (paths[0].filename() == "reflections.ktx2") return compareReflections(paths[0], paths[1]);
    if (extension == ".ktx2" || extension == ".ktx" || extension == ".dds") {
        const auto textures = both([&](size_t side) { return decodeWithSidecar(bytes[side], paths[side], journal); });
        if (paths[0].filename() == "shadowmask.ktx2") return compareMasks(textures[0].texture, textures[1].texture);
        return compareTextures(textures[0], textures[1]);
    }
    if (extension == ".exr" || extension == ".hdr" || extension == ".png") {
        auto images = both([&](size_t side) { return decodeImage(bytes[side]); });
        if (paths[0].filename() != "overflow.png") return compareImages(std::move(images[0]), std::move(images[1]));
        // One texel that crosses a threshold flips this picture, so only the marked area counts.
        const auto marked = [](const Image& image) {
            return double(std::ranges::count_if(image.pixels, [](Vec3 v) { return v.x > 0; })) /
                   double(image.pixels.size());
        };
        return {std::abs(marked(images[0]) - marked(images[1])),
                concat("overflow went from ", percent(marked(images[0])), " to ", percent(marked(images[1]))),
                images[0], images[1]};
    }
    if (extension == ".glb" || extension == ".gltf")
        return compareScenes(readPlacedScene(paths[0], journal), readPlacedScene(paths[1], journal));
    if (extension == ".json" || (extension == ".bin" && fs::exists(Path(paths[0]).replace_extension(".json")))) {
        const auto json = both([&](size_t side) { return Json::parse(decodeText(companion(side, ".json"))); });
        if (json[0].has("batches"))
            return compareReceivers(
                both([&](size_t side) { return parseReceivers(json[side].dump(), companion(side, ".bin")); }));
        if (json[0].has("spacing"))
            return compareProbes(
                both([&](size_t side) { return parseProbes(json[side].dump(), companion(side, ".bin")); }));
        if (extension == ".json") return compareJson(json[0], json[1]);
    }
    return bytes[0] == bytes[1] ? Difference{} : Difference{INFINITY, "its bytes differ"};
}

std::set<Path> filesIn(const Path& folder) {
    std::set<Path> files;
    for (const Path& below : expandGlob(folder, "**")) {
        // This throws for a folder that cannot be read, which a glob would pass over.
        fs::directory_iterator readable(folder / below);
        requireWholeFolder(folder / below);
    }
    for (const Path& file : expandGlob(folder, "**/*")) {
        const bool working = file.parent_path().filename() == "shards" || file.filename() == kPreviewSkyFile;
        if (!fs::is_directory(folder / file) && !working) files.insert(file);
    }
    return files;
}

}  // namespace

std::vector<FileComparison> compareBakes(const Path& before, const Path& after, double tolerance, Journal& journal) {
    for (const Path& path : {before, after}) {
        if (!fs::exists(path)) throw Error(path.string(), ": does not exist");
    }
    const bool folders = fs::is_directory(before);
    if (folders != fs::is_directory(after))
        throw Error(before.string(), " and ", after, ": give two files or two folders");
    std::set<Path> names = folders ? filesIn(before) : std::set{after};
    if (folders) names.merge(filesIn(after));

    std::vector<FileComparison> results;
    for (const Path& name : names) {
        const std::array paths{folders ? before / name : before, folders ? after / name : after};
        const bool paired = name.stem() == "receivers" || name.stem() == "probes" || name.stem() == "keyed_probes";
        if (paired && name.extension() == ".json" && names.contains(Path(name).replace_extension(".bin"))) continue;
        if (name.filename() == "reflections.json" && names.contains(Path(name).replace_extension(".ktx2"))) continue;
        FileComparison& result = results.emplace_back(FileComparison{name.generic_string()});
        const auto whole = [&](const Path& path) {
            return fs::exists(path) && (!paired || (fs::exists(Path(path).replace_extension(".bin")) &&
                                                    fs::exists(Path(path).replace_extension(".json"))));
        };
        try {
            if (!whole(paths[1])) {
                result.difference = {INFINITY, "missing from the new bake"};
            } else if (!whole(paths[0])) {
                result.difference = {INFINITY, "missing from the old bake"};
            } else {
                result.difference = compareFiles(paths, journal);
            }
            result.verdict = result.difference.amount <= tolerance ? Verdict::Alike : Verdict::Different;
        } catch (const Error& error) {
            result.verdict = Verdict::Trouble;
            result.difference.detail = error.what();
        }
        if (result.verdict == Verdict::Alike) {
            result.difference.before = {};
            result.difference.after = {};
        }
    }
    return results;
}

}  // namespace bake
