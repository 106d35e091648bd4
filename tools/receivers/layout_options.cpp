#include "receivers/layout_options.h"

#include <optional>

#include "bake/core/output_set.h"
#include "bake/format/lightmap_pages.h"
#include "bake/format/limits.h"
#include "bake/gltf/flatten.h"
#include "bake/gltf/gltf.h"
#include "bake/gltf/lightmap_places.h"
#include "common/atlas_flags.h"

namespace bake {
namespace {

std::optional<EarlierAtlas> readEarlierAtlas(const Path& folder, const Path& output, Journal& journal) {
    const Path sidecar = folder / "lightmap.json";
    if (!std::filesystem::exists(sidecar)) {
        journal.warn(concat("--atlas-from ", folder, " holds no lightmap yet, so no chart keeps its place"));
        return {};
    }
    requireWholeFolder(folder);
    // What the earlier scene warns of is no news.
    Journal reading;
    const Bytes text = readInput(sidecar, reading);
    const AtlasFacts facts = namingFile(sidecar, [&] { return parseAtlasFacts(asText(text)); });
    const Document document = readDocument(folder / "scene.glb", reading);
    Scene scene = flatten(document, Images::None, reading);
    std::vector<LightmapPlace> places = readLightmapPlaces(document, scene, facts.pageCount);

    // A bake that took its own outputs for inputs would never be up to date.
    std::error_code missing;
    if (!std::filesystem::equivalent(folder, output, missing)) {
        for (const Path& input : reading.inputs()) journal.noteInput(input);
    }
    return EarlierAtlas{std::move(scene), std::move(places), facts.size, facts.pageCount, facts.padding};
}

void reportSharing(const Scene& scene, const AtlasLayout& layout, Journal& journal) {
    journal.count("shared_meshes", double(layout.sharedMeshes.size()));
    const auto hasCones = [](const Surface& surface) {
        return !surface.cones.empty() || surface.coneTexture.image >= 0;
    };
    if (layout.sharedMeshes.empty() && std::ranges::any_of(scene.surfaces, hasCones)) {
        journal.warn(
            "--share-meshes finds no mesh to share: baking cones gives each instance its own, so leave them out");
    }
}

}  // namespace

void declareLayoutFlags(Flags& flags, LayoutOptions& options) {
    constexpr int kLeastPage = 16, kMostPadding = 64;
    const Flag& size = flags.number("--size", "TEXELS", options.size, 4, kMaxAtlasSide, "The side of the atlas.");
    const Flag& density = declareAtlasFlags(flags, options, size);
    flags
        .number("--page-size", "TEXELS", options.pageSize, kLeastPage, kMaxAtlasSide,
                "With --texels-per-metre: make as many square pages of this side as it takes.")
        .byDefault("one atlas");
    flags.number("--padding", "TEXELS", options.padding, 0, kMostPadding,
                 "Room on every side of each chart, filled with its light: for mips, bicubic filtering, and MSAA "
                 "without centroid.");
    flags.toggle("--share-meshes", options.shareMeshes,
                 "Let instances keep one mesh. Each node gets a page, a scale and an offset.");
    flags.path("--atlas-from", "DIR", options.earlierFolder,
               "An earlier bake, which may be the output. Charts that have not changed keep their places.");
    flags.check([&options, &density] {
        if (options.pageSize > 0 && !density.given) throw Error("--page-size needs --texels-per-metre");
        const bool packs =
            options.pageSize > 0 || options.padding > 0 || options.shareMeshes || !options.earlierFolder.empty();
        if (packs && options.mode == UvMode::Keep) {
            throw Error("--uv keep packs nothing, so it excludes --page-size, --padding, --share-meshes and ",
                        "--atlas-from");
        }
    });
}

AtlasLayout layOutLevel(const Document& document, const Scene& scene, const LayoutOptions& options, const Path& output,
                        Journal& journal) {
    LayoutSettings settings = static_cast<const LayoutSettings&>(options);
    if (options.shareMeshes) settings.meshOfNode = meshOfEachNode(document);
    std::optional<EarlierAtlas> earlier;
    if (!options.earlierFolder.empty()) earlier = readEarlierAtlas(options.earlierFolder, output, journal);
    if (earlier) settings.earlier = &*earlier;
    AtlasLayout layout = namingFile(document.gltf().source, [&] { return layOutAtlas(scene, settings, journal); });
    if (options.shareMeshes) reportSharing(scene, layout, journal);
    return layout;
}

}  // namespace bake
