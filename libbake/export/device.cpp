#include "bake/export/device.h"

#include "bake/core/byte_count.h"
#include "bake/core/hash.h"
#include "bake/export/device_costs.h"
#include "bake/export/device_parts.h"
#include "bake/export/read_texels.h"
#include "bake/export/unpack.h"
#include "bake/image/texel_codec.h"

namespace bake {
namespace {

template <class Uses>
bool sceneUses(const Master& master, const Uses& uses) {
    return !master.document || std::ranges::any_of(master.scene.surfaces, uses);
}

bool usesSheen(const Master& master) {
    const std::vector<Material>& materials = master.scene.materials;
    return sceneUses(master, [&](const Surface& surface) { return materials[surface.material].sheenColor != Vec3{}; });
}

bool usesCones(const Master& master) {
    return sceneUses(master,
                     [](const Surface& surface) { return !surface.cones.empty() || surface.coneTexture.image >= 0; });
}

/// For a texture of one level.
Texture converted(const Texture& texture, PixelFormat format) {
    if (texture.format == format && texture.levels.size() == 1) return texture;
    const std::vector<Vec4> texels = decodeTexels(texture, 0);
    return encodeTexels({texture.shape, 4, {asFloats(texels)}}, format);
}

void usePlainPools(TiledImage& image) {
    image.lightPool = converted(image.lightPool, PixelFormat::Rgb8);
    if (image.directionPool) image.directionPool = converted(*image.directionPool, PixelFormat::Rgba8Unorm);
}

/// Of what the pages hold and what their layers mean, so that it is the same for the same bake.
uint64_t identityOf(const DeviceExport& exported) {
    std::string parts;
    for (const std::string& name : exported.lighting.lights) parts += contentHash(asBytes(name));
    for (size_t page = 0; page < exported.pages.size(); ++page)
        parts += contentHash(encodeDevicePage(exported.pages[page], {}, page));
    constexpr int kHexadecimal = 16;
    return std::stoull(contentHash(asBytes(parts)).substr(0, 2 * sizeof(uint64_t)), nullptr, kHexadecimal);
}

void packPages(const Master& master, TextureFamily family, DeviceExport& exported, Journal& journal) {
    const BakedFolder& baked = master.baked;
    if (!baked.lightmap) return;
    Stage stage(journal, "pack tiles", baked.pageCount());
    DeviceLighting& lighting = exported.lighting;
    lighting.pageCount = baked.pageCount();
    lighting.pageSize = baked.lightmap->texture.shape.width;
    if (baked.lightmap->texture.shape.height != lighting.pageSize) throw Error("lightmap.ktx2: is not square");
    lighting.padding = baked.lightmapPadding;
    lighting.sharedMeshes = baked.sharedMeshes;
    lighting.directional = !baked.directions.empty();
    lighting.masked = !baked.shadowmasks.empty();
    const std::vector<Grid<uint8_t>> read = findReadTexels(master);
    for (size_t page = 0; page < read.size(); ++page) {
        exported.pages.push_back(packPage(master, page, read[page], family));
        stage.advance();
    }
}

/// With no receivers to hold them to, the probes and the reflections may come from different bakes.
void requireSameLights(const BakedFolder& baked, const std::vector<std::string>& lights) {
    if (baked.reflections && baked.reflections->lights != lights)
        throw Error("reflections.json: its lights are not those of the probes; bake them again");
}

void tellCosts(const DeviceExport& exported, size_t diskBytes, ExportOutput& output, Journal& journal) {
    const DeviceCosts costs = costsOf(exported);
    journal.count("disk_bytes", double(diskBytes));
    journal.count("memory_bytes", double(costs.gpuBytes + costs.cpuBytes));
    journal.count("gpu_bytes", double(costs.gpuBytes));
    journal.count("draws_for_a_light", double(costs.mostDraws));
    journal.count("texels_for_a_light", double(costs.worst.texels));
    output.summary.push_back(concat("lighting: ", byteCountText(double(diskBytes)), " on disk, ",
                                    byteCountText(double(costs.gpuBytes + costs.cpuBytes)), " in memory, of which ",
                                    byteCountText(double(costs.gpuBytes)), " on the GPU"));
    if (costs.worst.texels == 0) return;
    output.summary.push_back(concat("the worst light, '", costs.worst.light, "', redraws ", costs.worst.texels,
                                    " texels in ", costs.worst.draws, costs.worst.draws == 1 ? " draw" : " draws"));
}

void tellChoices(const Master& master, const DeviceExport& exported, TextureFamily family, ExportOutput& output) {
    const DeviceLighting& lighting = exported.lighting;
    if (master.baked.sheen && !lighting.sheen)
        output.summary.emplace_back("left out sheen.ktx2: no material has sheen");
    if (master.baked.specularOcclusion && !lighting.specularOcclusion)
        output.summary.emplace_back("left out specocc.ktx2: no mesh has cones");
    if (family == TextureFamily::Plain) return;
    const std::string reason = concat(": ", infoOf(rgbFormatOf(family)).name, " would show in it");
    if (lighting.environment && lighting.environment->octaves == 0)
        output.summary.push_back("kept the sky as rgb9e5" + reason);
    if (lighting.sheen && lighting.sheen->octaves == 0) output.summary.push_back("kept the sheen as rgb9e5" + reason);
    for (size_t page = 0; page < exported.pages.size(); ++page) {
        const std::optional<Texture>& mask = exported.pages[page].shadowmask;
        if (mask && mask->format == PixelFormat::Rgba8Unorm)
            output.summary.push_back(concat("kept the shadowmask of page ", page, " as rgba8", reason));
    }
}

}  // namespace

DeviceExport packForDevice(const Master& master, TextureFamily family, Journal& journal) {
    const BakedFolder& baked = master.baked;
    DeviceExport exported;
    DeviceLighting& lighting = exported.lighting;
    lighting.lights = lightNamesOf(baked);
    requireSameLights(baked, lighting.lights);
    packPages(master, family, exported, journal);

    const Stage stage(journal, "pack reflections");
    if (baked.environment) lighting.environment = packCubemap(*baked.environment, family);
    if (baked.sheen && usesSheen(master)) lighting.sheen = packCubemap(*baked.sheen, family);
    // Every device filters these two formats.
    if (baked.fgd) lighting.fgd = converted(*baked.fgd, PixelFormat::Rgba16f);
    if (baked.specularOcclusion && usesCones(master))
        lighting.specularOcclusion = converted(*baked.specularOcclusion, PixelFormat::R8);
    if (baked.bestProbes() != nullptr) lighting.probes = *baked.bestProbes();
    if (baked.reflections) lighting.reflections = packReflections(*baked.reflections, family);
    lighting.identity = identityOf(exported);
    return exported;
}

void usePlainTextures(DeviceExport& exported) {
    DeviceLighting& lighting = exported.lighting;
    for (std::optional<DeviceCubemap>* cubemap : {&lighting.environment, &lighting.sheen}) {
        if (*cubemap && (*cubemap)->octaves > 0) *cubemap = packCubemap(unpackCubemap(**cubemap), TextureFamily::Plain);
    }
    if (lighting.reflections) std::ranges::for_each(lighting.reflections->mips, usePlainPools);
    for (DevicePage& page : exported.pages) {
        usePlainPools(page.lightmap);
        if (page.shadowmask) page.shadowmask = converted(*page.shadowmask, PixelFormat::Rgba8Unorm);
    }
}

size_t saveDeviceExport(const DeviceExport& exported, const FileSink& files) {
    const Bytes lighting = encodeDeviceLighting(exported.lighting);
    DeviceLighting loaded;
    if (parseDeviceLighting(lighting, loaded) != LoadFault::None)
        throw Error("it has a value that is not finite, or is past a limit of an export; bake it again");
    files(kDeviceLightingFile, lighting);
    size_t bytes = lighting.size();
    for (size_t page = 0; page < exported.pages.size(); ++page) {
        const Bytes file = encodeDevicePage(exported.pages[page], exported.lighting, page);
        files(devicePageFile(page), file);
        bytes += file.size();
    }
    return bytes;
}

void writeDeviceLighting(const Master& master, TextureFamily family, ExportOutput& output, Journal& journal) {
    const DeviceExport exported = packForDevice(master, family, journal);
    tellCosts(exported, saveDeviceExport(exported, output.write), output, journal);
    tellChoices(master, exported, family, output);
    if (exported.lighting.pageSize > kMaxSheetSide) {
        output.summary.push_back(concat("a page of ", exported.lighting.pageSize, " texels is past the ", kMaxSheetSide,
                                        " that every ES 3.0 device takes"));
    }
}

void exportDevice(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal) {
    writeDeviceLighting(master, settings.textures.value_or(TextureFamily::Astc), output, journal);
    if (master.document) output.write("scene.glb", readFile(master.folder / "scene.glb"));
}

}  // namespace bake
