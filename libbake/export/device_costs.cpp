#include "bake/export/device_costs.h"

namespace bake {
namespace {

constexpr size_t kLightTargetBytes = 8, kDirectionTargetBytes = 4;

size_t bytesOnGpu(const Texture& texture) {
    size_t bytes = 0;
    for (const Bytes& level : texture.levels) bytes += level.size();
    // No GPU has texels of three bytes.
    return texture.format == PixelFormat::Rgb8 ? bytes / 3 * 4 : bytes;
}

bool hasDynamicLight(const TiledImage& image) {
    return std::ranges::any_of(image.records, [](const TileRecord& record) { return record.layer() > 0; });
}

size_t texelsOf(const TiledImage& image) { return size_t(image.width) * size_t(image.height); }

/// What it is drawn from. The schedule has a tile for each record, and where each tile's records start.
void addSources(const TiledImage& image, DeviceCosts& costs) {
    costs.gpuBytes += asBytes(image.records).size() + bytesOnGpu(image.lightPool);
    if (image.directionPool) costs.gpuBytes += bytesOnGpu(*image.directionPool);
    costs.cpuBytes += (image.records.size() + image.firstRecords.size()) * sizeof(uint32_t);
}

/// An image is one draw for each light that it has.
void addDraws(const TiledImage& image, std::vector<LightCost>& lights) {
    std::vector<size_t> tiles(lights.size());
    for (const TileRecord& record : image.records) {
        if (record.layer() > 0) ++tiles[record.layer() - 1];
    }
    for (size_t light = 0; light < lights.size(); ++light) {
        lights[light].draws += tiles[light] > 0 ? 1 : 0;
        lights[light].texels += tiles[light] * kTileSide * kTileSide;
    }
}

void addPage(const DevicePage& page, DeviceCosts& costs) {
    const TiledImage& image = page.lightmap;
    costs.gpuBytes += texelsOf(image) * (kLightTargetBytes + (image.directionPool ? kDirectionTargetBytes : 0));
    if (page.shadowmask) costs.gpuBytes += bytesOnGpu(*page.shadowmask);
    if (hasDynamicLight(image)) addSources(image, costs);
}

void addReflections(const DeviceReflections& reflections, DeviceCosts& costs) {
    for (int mip = 0; mip < kReflectionMips; ++mip)
        costs.gpuBytes += (texelsOf(reflections.mips[0]) >> (2 * mip)) * kLightTargetBytes;
    for (const TiledImage& mip : reflections.mips) addSources(mip, costs);
    costs.cpuBytes += asBytes(reflections.coarse).size();
}

size_t bytesOnCpu(const ProbeGrid& grid) {
    size_t bytes = asBytes(grid.sh).size() + asBytes(grid.freeDistances).size();
    for (const KeyLight& light : grid.keyLights) bytes += asBytes(light.shadows).size();
    return bytes;
}

}  // namespace

DeviceCosts costsOf(const DeviceExport& exported) {
    const DeviceLighting& lighting = exported.lighting;
    DeviceCosts costs;
    std::vector<LightCost> lights;
    for (const std::string& name : lighting.lights) lights.push_back({name});
    for (const DevicePage& page : exported.pages) {
        addPage(page, costs);
        addDraws(page.lightmap, lights);
    }
    if (lighting.reflections) {
        addReflections(*lighting.reflections, costs);
        for (const TiledImage& mip : lighting.reflections->mips) addDraws(mip, lights);
    }
    if (lighting.environment) costs.gpuBytes += bytesOnGpu(lighting.environment->texture);
    if (lighting.sheen) costs.gpuBytes += bytesOnGpu(lighting.sheen->texture);
    if (lighting.fgd) costs.gpuBytes += bytesOnGpu(*lighting.fgd);
    if (lighting.specularOcclusion) costs.gpuBytes += bytesOnGpu(*lighting.specularOcclusion);
    if (lighting.probes) costs.cpuBytes += bytesOnCpu(*lighting.probes);

    for (const LightCost& light : lights) {
        if (light.texels > costs.worst.texels) costs.worst = light;
        costs.mostDraws = std::max(costs.mostDraws, light.draws);
    }
    return costs;
}

}  // namespace bake
