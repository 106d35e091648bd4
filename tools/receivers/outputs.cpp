#include "receivers/outputs.h"

#include "bake/atlas/texel_density.h"
#include "bake/core/names.h"
#include "bake/format/json.h"
#include "bake/gltf/gltf.h"
#include "bake/gltf/lightmap_places.h"
#include "bake/image/image_file.h"
#include "bake/image/preview_sky.h"
#include "bake/lightmap/lightmap_folder.h"

namespace bake {
namespace {

void retireLayers(Run& run, const Path& folder) try {
    const Json earlier = Json::parse(asText(readFile(folder / "receivers.json")));
    for (const Json& light : earlier["lights"].items())
        run.outputs.retire(folder / "layers" / (safeName(light["name"].text()) + ".exr"));
} catch (const Error&) {
    // There was no earlier bake.
}

/// Whatever else lies in pages/ is not the bake's.
size_t earlierPageCount(const Path& folder) try {
    return size_t(parseAtlasFacts(asText(readFile(folder / "lightmap.json"))).pageCount);
} catch (const Error&) {
    return 0;
}

double roundedToThreeDigits(double value) {
    if (!(value > 0)) return 0;
    const double unit = std::pow(10.0, std::floor(std::log10(value)) - 2);
    return std::round(value / unit) * unit;
}

void summarise(Run& run, const LightmapJob& job, const BakedFolder& parts) {
    const Receivers& first = parts.receivers.value();
    size_t records = first.records.size();
    size_t batches = first.batches.size();
    for (const LightmapPage& page : parts.furtherPages) {
        records += page.receivers.records.size();
        batches += page.receivers.batches.size();
    }
    const std::string pages = parts.pageCount() > 1 ? concat(parts.pageCount(), " pages of ") : "";
    run.summary.push_back(concat(pages, first.size, " x ", first.size, " texels, ", first.lights.size(),
                                 " dynamic lights, ", records, " receivers in ", batches, " batches"));
    const double density = medianTexelsPerMetre(job.scene, job.layout);
    run.summary.push_back(concat(roundedToThreeDigits(density), " texels per metre"));
}

}  // namespace

void requireWritableBake(const Path& folder, bool layers) {
    requireWritable(folder / "scene.glb");
    for (const char* name : kPageFiles) requireWritable(folder / name);
    if (layers) requireWritableFolder(folder / "layers");
}

void retireEarlierBake(Run& run, const Path& folder) {
    for (const char* name : {"probes.bin", "probes.json", "keyed_probes.bin", "keyed_probes.json", kPreviewSkyFile})
        run.outputs.retire(folder / name);
    for (const char* name : {"reflections.ktx2", "reflections.json"}) run.outputs.retire(folder / name);
    retireLayers(run, folder);
    const size_t pages = earlierPageCount(folder);
    for (size_t page = 0; page < pages; ++page) {
        for (const char* name : kOptionalPageFiles) run.outputs.retire(folder / pagePrefix(page) / name);
    }
    for (size_t page = 1; page < pages; ++page) {
        retireLayers(run, folder / pagePrefix(page));
        for (const char* name : kPageFiles) run.outputs.retire(folder / pagePrefix(page) / name);
    }
}

void writeLayer(Run& run, const Path& folder, const std::string& name, const Image& pages) {
    const int size = pages.width;
    for (int page = 0; page < pages.height / size; ++page) {
        Image picture(size, size);
        std::copy_n(&pages.at(0, page * size), picture.pixels.size(), picture.pixels.begin());
        run.outputs.add(folder / pagePrefix(size_t(page)) / "layers" / (name + ".exr"), encodeExr(picture));
    }
}

void writeLightmaps(Run& run, const Path& folder, const LightmapJob& job, Lightmaps result,
                    const TextureOptions& texture) {
    const Stage stage(run.journal, "write lightmap");
    const BakedFolder parts = takeBakedFolder(result, texture.format);
    writeBakedFolder(run, folder, parts, texture);
    if (parts.lightmap) {
        const TexelView texels{{job.layout.size, job.layout.size}, 3, {asFloats(result.staticLight.pixels)}};
        reportEncodingError(run, folder / "lightmap.ktx2", texels, *parts.lightmap);
    }
    const auto writePictures = [&](size_t page, const Image& staticLight, const Rgba8Image& overflow) {
        run.outputs.add(folder / pagePrefix(page) / "lightmap.exr", encodeExr(staticLight));
        run.outputs.add(folder / pagePrefix(page) / "overflow.png", encodePng(overflow));
    };
    writePictures(0, result.staticLight, result.overflow);
    for (size_t index = 0; index < result.furtherPages.size(); ++index)
        writePictures(index + 1, result.furtherPages[index].staticLight, result.furtherPages[index].overflow);
    if (job.environment != nullptr) run.outputs.add(folder / kPreviewSkyFile, encodePreviewSky(*job.environment));
    summarise(run, job, parts);
}

void writeScene(Run& run, const Path& folder, Document& document, const LightmapJob& job) {
    const AtlasLayout& layout = job.layout;
    namingFile(document.gltf().source, [&] {
        setLightmapUvs(document, job.scene, layout.uvs, layout.pages, layout.sharedMeshes);
        recordLayers(document, job.scene, job.layers);
    });
    run.outputs.add(folder / "scene.glb", encodeGlb(document));
}

}  // namespace bake
