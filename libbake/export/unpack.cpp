#include "bake/export/unpack.h"

#include "bake/core/parallel.h"
#include "bake/image/texel_codec.h"

namespace bake {
namespace {

template <class Parse>
void loadFile(const FileSource& files, const std::string& name, const Parse& parse) {
    const std::optional<Bytes> bytes = files(name);
    if (!bytes) throw Error(name, ": is missing; copy or export it again");
    const LoadFault fault = parse(*bytes);
    if (fault != LoadFault::None) throw Error(name, ": ", describe(fault));
}

Grid<Vec4> sheetsOf(const Texture& pool) {
    Grid<Vec4> sheets;
    sheets.width = pool.shape.width;
    sheets.height = pool.shape.height * pool.shape.depth;
    sheets.pixels = decodeTexels(pool, 0);
    return sheets;
}

Vec4 samplePatch(const Grid<Vec4>& sheets, int sheetHeight, const PatchPlace& place, int column, int row) {
    // From the patch's own corner, so that a large pool costs no precision.
    const Vec2 at = PatchPlace{.side = place.side}.sampleAt(column, row) - Vec2{0.5f, 0.5f};
    const int left = std::min(int(at.x), place.side - 2);
    const int top = std::min(int(at.y), place.side - 2);
    const float across = at.x - float(left);
    const float down = at.y - float(top);
    const auto alongRow = [&](int y) {
        const Vec4* first = &sheets.at(place.x + left, place.sheet * sheetHeight + place.y + y);
        return first[0] * (1 - across) + first[1] * across;
    };
    return alongRow(top) * (1 - down) + alongRow(top + 1) * down;
}

std::function<Vec3(uint32_t)> only(uint32_t wanted) {
    return [wanted](uint32_t layer) { return Vec3::all(layer == wanted ? 1 : 0); };
}

std::function<Vec3(uint32_t)> switchedBy(std::span<const Vec3> colors) {
    return [colors](uint32_t layer) { return layer == 0 || layer > colors.size() ? Vec3::all(1) : colors[layer - 1]; };
}

}  // namespace

bool isDeviceExport(const Path& folder) { return std::filesystem::exists(folder / kDeviceLightingFile); }

DeviceLighting loadDeviceLighting(const FileSource& files) {
    DeviceLighting lighting;
    loadFile(files, kDeviceLightingFile, [&](ByteSpan bytes) { return parseDeviceLighting(bytes, lighting); });
    return lighting;
}

DevicePage loadDevicePage(const FileSource& files, const DeviceLighting& lighting, size_t page) {
    DevicePage loaded;
    loadFile(files, devicePageFile(page),
             [&](ByteSpan bytes) { return parseDevicePage(bytes, lighting, page, loaded); });
    return loaded;
}

DeviceExport loadDeviceExport(const FileSource& files) {
    DeviceExport exported{loadDeviceLighting(files)};
    for (size_t page = 0; page < exported.lighting.pageCount; ++page)
        exported.pages.push_back(loadDevicePage(files, exported.lighting, page));
    return exported;
}

TileDecoder::TileDecoder(const TiledImage& image) : image_(image), light_(sheetsOf(image.lightPool)) {
    if (image.directionPool) directions_ = sheetsOf(*image.directionPool);
}

/// Calls `visit(x, y, record, light)` for each texel of each record whose layer is not black. Tiles run in parallel.
template <class Visit>
void TileDecoder::forEachTexel(const std::function<Vec3(uint32_t)>& colorOf, const Visit& visit) const {
    const auto across = size_t(tilesAlong(image_.width));
    parallelFor(image_.tileCount(), [&](size_t tile) {
        const int left = int(tile % across) * kTileSide;
        const int top = int(tile / across) * kTileSide;
        for (const TileRecord& record : image_.recordsOf(tile)) {
            const Vec3 color = colorOf(record.layer()) * image_.max;
            if (color == Vec3{}) continue;
            const PatchRange range = record.range();
            const PatchPlace place = record.light();
            for (int row = 0; row < std::min(kTileSide, image_.height - top); ++row) {
                for (int column = 0; column < std::min(kTileSide, image_.width - left); ++column) {
                    const Vec4 sample = samplePatch(light_, image_.lightPool.shape.height, place, column, row);
                    visit(left + column, top + row, record, range.decode(sample.xyz()) * color);
                }
            }
        }
    });
}

Image TileDecoder::sumLight(const std::function<Vec3(uint32_t)>& colorOf) const {
    Image sum(image_.width, image_.height);
    forEachTexel(colorOf, [&](int x, int y, const TileRecord&, Vec3 light) { sum.at(x, y) += light; });
    return sum;
}

Grid<LightMoments> TileDecoder::sumMoments(const std::function<Vec3(uint32_t)>& colorOf) const {
    if (!image_.directionPool) throw Error("the export has no directions");
    const int sheetHeight = image_.directionPool->shape.height;
    Grid<LightMoments> sum(image_.width, image_.height);
    forEachTexel(colorOf, [&](int x, int y, const TileRecord& record, Vec3 light) {
        const Vec4 sample = samplePatch(directions_, sheetHeight, record.direction(), x % kTileSide, y % kTileSide);
        const DirectionTexel texel{encodeUnorm8(sample.x), encodeUnorm8(sample.y), encodeUnorm8(sample.z),
                                   encodeUnorm8(sample.w)};
        const LightMoments moments = decodeDirection(texel, luminance(light));
        sum.at(x, y).total += moments.total;
        sum.at(x, y).lean += moments.lean;
    });
    return sum;
}

Image TileDecoder::layer(uint32_t layer) const { return sumLight(only(layer)); }

Image TileDecoder::light(std::span<const Vec3> colors) const { return sumLight(switchedBy(colors)); }

Grid<LightMoments> TileDecoder::layerMoments(uint32_t layer) const { return sumMoments(only(layer)); }

Grid<LightMoments> TileDecoder::moments(std::span<const Vec3> colors) const { return sumMoments(switchedBy(colors)); }

std::vector<Vec4> radianceOfLevel(const DeviceCubemap& cubemap, size_t level) {
    const auto light = [&](float stored) {
        return cubemap.scale * (cubemap.octaves == 0 ? stored : std::exp2(cubemap.octaves * stored) - 1);
    };
    std::vector<Vec4> texels = decodeTexels(cubemap.texture, level);
    for (Vec4& texel : texels) texel = {light(texel.x), light(texel.y), light(texel.z), 1};
    return texels;
}

BakedCubemap unpackCubemap(const DeviceCubemap& cubemap) {
    BakedCubemap plain = static_cast<const BakedCubemap&>(cubemap);
    std::vector<std::vector<Vec4>> levels(cubemap.texture.levels.size());
    TexelView view{cubemap.texture.shape, 4};
    for (size_t level = 0; level < levels.size(); ++level) {
        levels[level] = radianceOfLevel(cubemap, level);
        view.levels.push_back(asFloats(levels[level]));
    }
    plain.scale = scaleToFit(view, PixelFormat::Rgba16f);
    plain.texture = encodeTexels(view, PixelFormat::Rgba16f, plain.scale);
    return plain;
}

BakedFolder outlineOf(const DeviceExport& exported) {
    const DeviceLighting& lighting = exported.lighting;
    BakedFolder outline{.fgd = lighting.fgd, .specularOcclusion = lighting.specularOcclusion};
    if (lighting.environment) outline.environment = unpackCubemap(*lighting.environment);
    if (lighting.sheen) outline.sheen = unpackCubemap(*lighting.sheen);
    if (lighting.probes) (lighting.probes->keyLights.empty() ? outline.probes : outline.keyedProbes) = lighting.probes;
    if (lighting.reflections) outline.reflections = Reflections{lighting.lights, lighting.reflections->probes};
    outline.sharedMeshes = lighting.sharedMeshes;
    outline.lightmapPadding = lighting.padding;

    const Texture shapeAlone{PixelFormat::Rgba8Unorm, {lighting.pageSize, lighting.pageSize}};
    for (const DevicePage& page : exported.pages) {
        Receivers receivers{lighting.pageSize, page.lightmap.max};
        for (const std::string& name : lighting.lights) receivers.lights.push_back({name});
        if (outline.lightmap) {
            outline.furtherPages.push_back({{shapeAlone}, receivers});
        } else {
            outline.lightmap = ScaledTexture{shapeAlone};
            outline.receivers = receivers;
        }
        if (lighting.directional) outline.directions.push_back({shapeAlone});
        if (lighting.masked) outline.shadowmasks.push_back(shapeAlone);
    }
    return outline;
}

}  // namespace bake
