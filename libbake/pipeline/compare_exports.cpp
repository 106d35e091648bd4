#include "bake/pipeline/compare_exports.h"

#include <charconv>

#include "bake/export/unpack.h"
#include "bake/pipeline/compare_parts.h"
#include "bake/pipeline/compare_reflections.h"

namespace bake {
namespace {

using Both = std::array<DeviceLighting, 2>;

/// Gives that file whatever name is asked for, since two files that are compared need not have the same.
FileSource sourceOf(const Path& file) {
    return [file](const std::string&) { return std::optional(readFile(file)); };
}

DeviceLighting readLighting(const Path& file) {
    return namingFile(file.parent_path(), [&] { return loadDeviceLighting(sourceOf(file)); });
}

Difference compareEachLayer(const Both& both, const PictureOfLayer& pictureOf) {
    std::array names{both[0].lights, both[1].lights};
    for (std::vector<std::string>& list : names) list.insert(list.begin(), "");
    return compareLayers(names[0], names[1], pictureOf);
}

template <class Part, class Compare>
Difference compareIfThere(const std::optional<Part>& before, const std::optional<Part>& after, const Compare& compare) {
    if (before && after) return compare(*before, *after);
    if (!before && !after) return {};
    return {INFINITY, before ? "is gone" : "is new"};
}

Difference compareStored(const Texture& before, const Texture& after) { return compareTextures({before}, {after}); }

Difference compareCubemaps(const DeviceCubemap& before, const DeviceCubemap& after) {
    const BakedCubemap a = unpackCubemap(before);
    const BakedCubemap b = unpackCubemap(after);
    Difference result = compareTextures(a, b);
    result.include(compareJson(Json::parse(cubemapJson(a)), Json::parse(cubemapJson(b))));
    return result;
}

/// A row for each probe: the texels of its mips that are not tiled, and then its two ambient cubes.
Image coarsePictureOf(const DeviceReflections& reflections, size_t layer) {
    constexpr size_t kFaces = std::tuple_size_v<AmbientCube>;
    Image picture(int(kCoarseReflectionTexels + 2 * kFaces), int(reflections.probes.size()));
    std::span<const uint32_t> rest = reflections.coarse;
    for (size_t probe = 0; probe < reflections.probes.size(); ++probe) {
        for (const ReflectionTile& tile : reflections.probes[probe].tiles) {
            const std::span<const uint32_t> texels = rest.first(kCoarseReflectionTexels);
            rest = rest.subspan(kCoarseReflectionTexels);
            if (tile.layer != layer) continue;
            Vec3* row = &picture.at(0, int(probe));
            for (size_t texel = 0; texel < texels.size(); ++texel)
                row[texel] = decodeRgb9e5(texels[texel]) * (reflections.coarseScale * tile.range);
            std::ranges::copy(tile.seen, row + texels.size());
            std::ranges::copy(tile.direct, row + texels.size() + kFaces);
        }
    }
    return picture;
}

Difference compareDeviceReflections(const Both& both, const DeviceReflections& before, const DeviceReflections& after) {
    Difference result = comparePlaces(before.probes, after.probes);
    if (std::isinf(result.amount)) return result;
    for (size_t mip = 0; mip < before.mips.size(); ++mip) {
        const std::array decoders{TileDecoder(before.mips[mip]), TileDecoder(after.mips[mip])};
        const auto pictureOf = [&](size_t side, size_t layer) { return decoders[side].layer(uint32_t(layer)); };
        result.include(compareEachLayer(both, pictureOf), concat("mip ", mip));
    }
    const auto coarseOf = [&](size_t side, size_t layer) { return coarsePictureOf(side == 0 ? before : after, layer); };
    result.include(compareEachLayer(both, coarseOf), "rough mips");
    return result;
}

Json layoutOf(const DeviceLighting& lighting) {
    // As text, since no difference in them is a small one.
    return Json::object({{"pages", concat(lighting.pageCount)},
                         {"page size", concat(lighting.pageSize)},
                         {"padding", concat(lighting.padding)},
                         {"shared meshes", lighting.sharedMeshes},
                         {"directional", lighting.directional},
                         {"shadowmask", lighting.masked}});
}

/// Where a light is dim, its direction counts for little.
Image pictureOfMoments(const Grid<LightMoments>& moments) {
    Image picture(moments.width, moments.height);
    std::ranges::transform(moments.pixels, picture.pixels.begin(),
                           [](const LightMoments& texel) { return Vec3::all(texel.total) + texel.lean; });
    return picture;
}

}  // namespace

std::optional<size_t> devicePageOf(const std::string& name) {
    const size_t digits = name.find_first_of("0123456789");
    if (digits == std::string::npos) return {};
    size_t page = 0;
    std::from_chars(name.data() + digits, name.data() + name.size(), page);
    return name == devicePageFile(page) ? std::optional(page) : std::nullopt;
}

Difference compareDeviceLighting(const std::array<Path, 2>& files) {
    const Both both{readLighting(files[0]), readLighting(files[1])};
    const auto& [before, after] = both;
    Difference result = compareJson(layoutOf(before), layoutOf(after));
    result.include(compareEachLayer(both, [](size_t, size_t) { return Image(); }));
    result.include(compareIfThere(before.environment, after.environment, compareCubemaps), "sky");
    result.include(compareIfThere(before.sheen, after.sheen, compareCubemaps), "sheen");
    result.include(compareIfThere(before.fgd, after.fgd, compareStored), "FGD table");
    result.include(compareIfThere(before.specularOcclusion, after.specularOcclusion, compareStored),
                   "specular occlusion table");
    const auto probes = [](const ProbeGrid& a, const ProbeGrid& b) { return compareProbes({a, b}); };
    result.include(compareIfThere(before.probes, after.probes, probes), "probes");
    const auto reflections = [&](const auto& a, const auto& b) { return compareDeviceReflections(both, a, b); };
    result.include(compareIfThere(before.reflections, after.reflections, reflections), "reflections");
    return result;
}

Difference compareDevicePages(const std::array<Path, 2>& files) {
    Both both;
    std::array<DevicePage, 2> pages;
    for (size_t side = 0; side < 2; ++side) {
        const Path folder = files[side].parent_path();
        both[side] = readLighting(folder / kDeviceLightingFile);
        const size_t index = devicePageOf(files[side].filename()).value_or(0);
        pages[side] = namingFile(folder, [&] { return loadDevicePage(sourceOf(files[side]), both[side], index); });
    }
    const std::array decoders{TileDecoder(pages[0].lightmap), TileDecoder(pages[1].lightmap)};
    Difference result =
        compareEachLayer(both, [&](size_t side, size_t layer) { return decoders[side].layer(uint32_t(layer)); });
    if (both[0].directional && both[1].directional) {
        const auto momentsOf = [&](size_t side, size_t layer) {
            return pictureOfMoments(decoders[side].layerMoments(uint32_t(layer)));
        };
        result.include(compareEachLayer(both, momentsOf), "direction");
    }
    result.include(compareIfThere(pages[0].shadowmask, pages[1].shadowmask, compareMasks), "shadowmask");
    return result;
}

}  // namespace bake
