#include "bake/export/master.h"

#include "bake/core/output_set.h"
#include "bake/format/device_export.h"
#include "bake/gltf/flatten.h"
#include "bake/ibl/fgd.h"
#include "bake/ibl/prefilter.h"
#include "bake/image/image_file.h"
#include "bake/image/preview_sky.h"
#include "bake/image/texel_codec.h"
#include "bake/image/texture_file.h"
#include "bake/roles/roles.h"

namespace bake {
namespace {

BakedCubemap prefiltered(Environment sky) {
    // Its stages and counts are no part of this run's report.
    Journal unread;
    const PrefilterSettings settings{.size = sky.cube.size};
    const Prefiltered result = prefilter(std::move(sky), settings, unread);
    TexelView texels{{settings.size, settings.size, 0, 6}};
    for (const CubeMap& mip : result.mips) texels.levels.push_back(asFloats(mip.texels));
    const float scale = scaleToFit(texels, PixelFormat::Rgba16f);
    return {{encodeTexels(texels, PixelFormat::Rgba16f, scale), scale}, settings.mapping, result.sh};
}

/// What other tools wrote into the folder wins.
void addPreviewSky(const Path& folder, BakedFolder& baked, Journal& journal) {
    const Path file = folder / kPreviewSkyFile;
    if (!std::filesystem::exists(file)) return;
    addMissingFgd(baked);
    if (baked.environment) return;
    const Stage stage(journal, "prefilter sky");
    const Bytes bytes = readInput(file, journal);
    baked.environment = prefiltered(namingFile(file, [&] { return decodePreviewSky(bytes); }));
}

bool showsTheSameLight(const Image& exact, const Image& stored) {
    // Several times what the lossiest format loses, and far less than any edit of the light.
    constexpr double kMostLoss = 0.1;
    if (exact.width != stored.width || exact.height != stored.height) return false;
    double difference = 0;
    double total = 0;
    for (size_t i = 0; i < exact.pixels.size(); ++i) {
        difference += luminance(abs(exact.pixels[i] - stored.pixels[i]));
        total += luminance(stored.pixels[i]);
    }
    return difference <= kMostLoss * total;
}

Image readStaticLight(const Path& folder, const BakedFolder& baked, size_t page, Journal& journal) {
    const ScaledTexture& stored = page == 0 ? baked.lightmap.value() : baked.furtherPages[page - 1].lightmap;
    Image decoded = pictureOfLevel(stored, 0);
    const PixelFormat format = stored.texture.format;
    const bool lossy = format == PixelFormat::AstcHdr || format == PixelFormat::R11g11b10f;
    const Path file = folder / pagePrefix(page) / "lightmap.exr";
    if (!lossy || !std::filesystem::exists(file)) return decoded;
    Image exact = readImage(file, journal);
    return showsTheSameLight(exact, decoded) ? exact : decoded;
}

}  // namespace

FileSource filesOfFolder(const Path& folder, Journal& journal) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(folder, ignored))
        throw Error(folder.string(), ": is not a folder; give the one that holds the bake");
    requireWholeFolder(folder);
    return [folder, &journal](const std::string& name) -> std::optional<Bytes> {
        if (!std::filesystem::exists(folder / name)) return {};
        journal.noteInput(folder / name);
        return readFile(folder / name);
    };
}

void addMissingFgd(BakedFolder& baked) {
    if (baked.fgd) return;
    const Image table = bakeFgdTable(128);
    baked.fgd = encodeTexels({{table.width, table.height}, 3, {asFloats(table.pixels)}}, PixelFormat::Rgba16f);
}

BakedFolder readBakedFolder(const Path& folder, Journal& journal) {
    const FileSource files = filesOfFolder(folder, journal);
    BakedFolder baked = namingFile(folder, [&] { return loadBakedFolder(files, expandZstandard); });
    addPreviewSky(folder, baked, journal);
    if (baked.reflections) addMissingFgd(baked);
    return baked;
}

Master readMaster(const Path& folder, Journal& journal) {
    const Stage stage(journal, "read bake");
    Master master{folder, readBakedFolder(folder, journal)};
    const BakedFolder& baked = master.baked;
    const bool lit = baked.environment || baked.sheen || baked.lightmap || baked.bestProbes() != nullptr ||
                     baked.reflections || baked.fgd || baked.specularOcclusion;
    if (!lit && std::filesystem::exists(folder / kDeviceLightingFile))
        throw Error(folder.string(), ": is an export already; give the baked folder that it was made from");
    for (size_t page = 0; page < baked.pageCount(); ++page)
        master.staticLight.push_back(readStaticLight(folder, baked, page, journal));

    if (!std::filesystem::exists(folder / "scene.glb")) {
        if (!lit) throw Error(folder.string(), ": has no scene.glb, env.ktx2 or lightmap.ktx2; give a baked folder");
        return master;
    }
    master.document = readDocument(folder / "scene.glb", journal);
    master.scene = flatten(*master.document, Images::None, journal);
    Journal silent;  // the bake has told of them
    assignRoles(master.scene, silent);
    return master;
}

const Receivers* receiversOfPage(const BakedFolder& baked, size_t page) {
    if (page > 0) return &baked.furtherPages.at(page - 1).receivers;
    return baked.receivers ? &*baked.receivers : nullptr;
}

std::vector<std::string> lightNamesOf(const BakedFolder& baked) {
    if (baked.receivers) {
        std::vector<std::string> names;
        for (const ReceiverLight& light : baked.receivers->lights) names.push_back(light.name);
        return names;
    }
    if (baked.bestProbes() != nullptr) return baked.bestProbes()->lights;
    return baked.reflections ? baked.reflections->lights : std::vector<std::string>();
}

const std::string& emissionLayerOf(const Scene& scene, const Surface& surface) {
    const Node& node = scene.nodes[surface.node];
    const std::string& byMaterial = scene.materials[surface.material].layer;
    return byMaterial.empty() || !node.marks.group.empty() ? node.layer : byMaterial;
}

Image lightmapWithAllLights(const Master& master, size_t page) {
    Image sum = master.staticLight.at(page);
    const Receivers* receivers = receiversOfPage(master.baked, page);
    if (receivers == nullptr) return sum;
    for (size_t light = 0; light < receivers->lights.size(); ++light)
        forEachReceiver(*receivers, light, [&](size_t, size_t, int x, int y, Vec3 value) { sum.at(x, y) += value; });
    return sum;
}

}  // namespace bake
