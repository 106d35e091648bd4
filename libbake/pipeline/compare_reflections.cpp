#include "bake/pipeline/compare_reflections.h"

#include <map>

#include "bake/format/ktx2.h"
#include "bake/format/reflections.h"
#include "bake/image/texture_file.h"

namespace bake {
namespace {

struct DecodedReflections {
    Reflections stored;
    std::vector<Image> mips;
};

DecodedReflections readReflections(const Path& file) {
    const Path sidecar = Path(file).replace_extension(".json");
    const Bytes bytes = readFile(file);
    const Bytes json = readFile(sidecar);
    const Texture texture = namingFile(file, [&] { return decodeKtx2(bytes, expandZstandard); });
    DecodedReflections decoded{namingFile(sidecar, [&] { return parseReflections(asText(json), texture); })};
    const ScaledTexture scaled{decoded.stored.texture, decoded.stored.scale};
    for (size_t mip = 0; mip < kReflectionMips; ++mip) decoded.mips.push_back(pictureOfLevel(scaled, mip));
    return decoded;
}

/// The first mip, with the others one below another to its right, and under those its ambient cubes.
Image pictureOfTile(const DecodedReflections& reflections, const ReflectionTile& tile, int number) {
    constexpr int kSide = kReflectionTileSide;
    const int across = reflections.mips[0].width / kSide;
    Image picture(kSide + kSide / 2, kSide);
    for (int mip = 0; mip < kReflectionMips; ++mip) {
        const int side = kSide >> mip;
        const int left = mip == 0 ? 0 : kSide;
        const int top = mip == 0 ? 0 : kSide - 2 * side;
        const Image& atlas = reflections.mips[size_t(mip)];
        for (int y = 0; y < side; ++y) {
            for (int x = 0; x < side; ++x)
                picture.at(left + x, top + y) =
                    atlas.at(number % across * side + x, number / across * side + y) * tile.range;
        }
    }
    std::ranges::copy(tile.seen, &picture.at(kSide, kSide - 2));
    std::ranges::copy(tile.direct, &picture.at(kSide, kSide - 1));
    return picture;
}

std::map<std::string, Image> picturesOfProbe(const DecodedReflections& reflections, size_t probe) {
    const Reflections& stored = reflections.stored;
    int number = 0;
    for (size_t earlier = 0; earlier < probe; ++earlier) number += int(stored.probes[earlier].tiles.size());
    std::map<std::string, Image> pictures;
    for (const ReflectionTile& tile : stored.probes[probe].tiles) {
        const std::string name =
            tile.layer == 0 ? "static light" : concat("light '", stored.lights[tile.layer - 1], "'");
        pictures[name] = pictureOfTile(reflections, tile, number++);
    }
    return pictures;
}

/// How far the centre or a corner of a box has moved, as a share of the probe's size.
double displacement(const ReflectionProbe& a, const ReflectionProbe& b) {
    const float size = std::max(length(a.reach.size()), a.fade);
    float most = std::max(length(a.centre - b.centre), std::abs(a.fade - b.fade)) / size;
    for (const Box ReflectionProbe::*box : {&ReflectionProbe::walls, &ReflectionProbe::reach}) {
        for (const Vec3 Box::*corner : {&Box::low, &Box::high}) {
            const Vec3 before = a.toWorldAxes((a.*box).*corner);
            const Vec3 after = b.toWorldAxes((b.*box).*corner);
            most = std::max(most, length(before - after) / std::max(size, length(before)));
        }
    }
    return most;
}

}  // namespace

Difference comparePlaces(std::span<const ReflectionProbe> before, std::span<const ReflectionProbe> after) {
    if (before.size() != after.size())
        return {INFINITY, concat("the probes went from ", before.size(), " to ", after.size())};
    Difference result;
    for (size_t probe = 0; probe < before.size(); ++probe)
        result.include({displacement(before[probe], after[probe]), "it or its box has moved"}, concat("probe ", probe));
    return result;
}

Difference compareReflections(const Path& before, const Path& after) {
    const DecodedReflections a = readReflections(before);
    const DecodedReflections b = readReflections(after);
    Difference result = comparePlaces(a.stored.probes, b.stored.probes);
    if (std::isinf(result.amount)) return result;
    for (size_t probe = 0; probe < a.stored.probes.size(); ++probe) {
        std::map<std::string, Image> earlier = picturesOfProbe(a, probe);
        std::map<std::string, Image> later = picturesOfProbe(b, probe);
        // A light with no tile is black.
        for (const auto& [name, picture] : earlier) later.try_emplace(name, picture.width, picture.height);
        for (const auto& [name, picture] : later) {
            const Image& old = earlier.try_emplace(name, picture.width, picture.height).first->second;
            result.include(compareImages(old, picture), concat("probe ", probe, ", ", name));
        }
    }
    return result;
}

}  // namespace bake
