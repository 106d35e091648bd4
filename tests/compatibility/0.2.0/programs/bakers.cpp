// Calls each entry point that release 0.2.0 added to bake::bake. It asks only what the scene itself decides, so better
// light never fails it.
#include <bake/gltf/document.h>
#include <bake/gltf/flatten.h>
#include <bake/gltf/lightmap_places.h>
#include <bake/gltf/marks.h>
#include <bake/image/texture_file.h>
#include <bake/light/mixed.h>
#include <bake/lightmap/layers.h>
#include <bake/lightmap/lightmap_folder.h>
#include <bake/reflections/reflections.h>
#include <bake/roles/prepare.h>
#include <bake/roles/roles.h>

#include <map>

#include "../../0.1.0/programs/expect.h"

namespace {

using namespace bake;

Document markedHall(const std::string& release, Journal& journal) {
    const ReadSettings settings{.root = release, .lightStrength = 2};
    Document document = readDocument(release + "/sources/hall.gltf", settings, journal);
    const std::vector<GivenMark> marks{parseMark("提灯:bake=dynamic"), {"sconce_0", "bake", "mixed"}};
    applyMarks(document, marks);
    EXPECT(throwsError([] { parseMark("no key"); }));
    return document;
}

void findRoles(const Document& document, Journal& journal) {
    Scene scene = flatten(document, Images::Coverage, journal);
    EXPECT(near(scene.lights.at(0).intensity, {20, 12, 6}));
    scene.nodes.at(2).name = "UCX_crate";
    assignRoles(scene, journal);
    findOpenSides(scene, journal);
    EXPECT(scene.isBaked(scene.surfaces.at(1)) && !scene.isBaked(scene.surfaces.at(2)));
}

void checkSaved(const BakedFolder& folder) {
    std::map<std::string, Bytes> files;
    const FileSink sink = [&](const std::string& name, ByteSpan bytes) {
        files[name].assign(bytes.begin(), bytes.end());
    };
    saveBakedFolder(folder, sink, compressZstandard);
    const FileSource source = [&](const std::string& name) -> std::optional<Bytes> {
        if (!files.contains(name)) return {};
        return files[name];
    };
    const BakedFolder loaded = loadBakedFolder(source, expandZstandard);
    EXPECT(loaded.pageCount() > 1 && loaded.sharedMeshes && loaded.lightmapPadding == 1);
    EXPECT(loaded.directions.size() == loaded.pageCount() && loaded.shadowmasks.size() == loaded.pageCount());
    EXPECT(loaded.receivers->lights.at(0).name == "提灯");
    // The hall is 2.5 m high.
    EXPECT(near(loaded.reflections.value().probes.at(0).walls.size().y, 2.5f, 0.25f));
}

void work(const std::string& release) {
    Journal journal;
    Document document = markedHall(release, journal);
    findRoles(document, journal);

    const Scene scene = prepareForLightmap(document, PrepareSettings{.keepsUvs = false, .sharesMeshes = true}, journal);
    const AtlasLayout layout = layOutAtlas(
        scene, {.texelsPerMetre = 4, .pageSize = 32, .padding = 1, .meshOfNode = meshOfEachNode(document)}, journal);
    LightLayers layers = assignLayers(scene, {.mixed = {"sconce_*"}}, false);
    fitShadowmask(scene, layers, journal);
    LightmapJob job{scene, layout, layers};
    job.settings = LightmapSettings::of(Quality::Draft, layout.size);
    job.settings.directional = true;
    job.settings.materialBounces = true;
    const Lightmaps light = finishLightmaps(job, traceLight(job, {}, journal), nullptr, journal);

    BakedFolder folder = toBakedFolder(light, PixelFormat::Rgba16f);
    const ReflectionSettings settings{.mostProbes = 1, .format = PixelFormat::Rgb9e5};
    folder.reflections = bakeReflections(job, light, settings, journal);
    checkSaved(folder);

    setLightmapUvs(document, scene, layout.uvs, layout.pages, layout.sharedMeshes);
    recordLayers(document, scene, layers);
    const Bytes glb = encodeGlb(document);
    for (const char* key : {"\"bake_lightmap\"", "\"bake_layer\"", "\"bake_shadowmask\""})
        EXPECT(asText(glb).find(key) != std::string_view::npos);
}

}  // namespace

int main(int count, char** words) { return runProgram(count, words, work); }
