// Bakes a scene to a folder that a game or bake-preview can load. usage: minimal-baker SCENE FOLDER [DYNAMIC_LIGHT...]
#include <bake/gltf/flatten.h>
#include <bake/gltf/patch.h>
#include <bake/lightmap/lightmap_folder.h>

#include <cstdio>
#include <fstream>

int main(int count, char** words) try {
    if (count < 3) throw bake::Error("this needs a scene and a folder");
    bake::Journal journal;
    journal.onWarning = [](const std::string& message) { std::fprintf(stderr, "%s\n", message.c_str()); };

    bake::Document document = bake::readDocument(words[1], journal);
    bake::addMissingNormals(document);
    const bake::Scene scene = bake::flatten(document, bake::Images::Diffuse, journal);
    const bake::AtlasLayout layout = bake::layOutAtlas(scene, {.size = 32, .mayGrow = true}, journal);
    const bake::LightLayers layers = bake::assignLayers(scene, {.dynamic = {words + 3, words + count}}, false);

    bake::LightmapJob job{scene, layout, layers};
    job.settings = bake::LightmapSettings::of(bake::Quality::Draft, layout.size);
    job.settings.probeSpacing = 2;
    const bake::LayerSink ignoreLayers = [](size_t, const bake::Image&) {};
    const bake::Lightmaps light = bake::finishLightmaps(job, bake::traceLight(job, {}, journal), ignoreLayers, journal);

    const bake::Path folder = words[2];
    std::filesystem::create_directories(folder);
    const bake::FileSink write = [&](const std::string& name, bake::ByteSpan bytes) {
        std::ofstream file(folder / name, std::ios::binary);
        file << bake::asText(bytes) << std::flush;
        if (!file) throw bake::Error("cannot write ", folder / name);
    };
    bake::saveBakedFolder(bake::toBakedFolder(light), write);
    bake::setUvs(document, scene, layout.uvs, 1);
    bake::recordLayers(document, scene, layers);
    write("scene.glb", bake::encodeGlb(document));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
