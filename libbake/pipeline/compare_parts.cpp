#include "bake/pipeline/compare_parts.h"

#include "bake/format/shadowmask.h"
#include "bake/image/texel_codec.h"
#include "bake/image/texture_file.h"

namespace bake {
namespace {

/// Faces or slices side by side in rows, which suits a page better than a tall strip.
Image tiled(const Image& strip, int images) {
    const int height = strip.height / images;
    const int across = int(std::ceil(std::sqrt(images)));
    Image sheet(strip.width * across, height * ((images + across - 1) / across));
    for (int y = 0; y < strip.height; ++y)
        std::copy_n(&strip.at(0, y), strip.width,
                    &sheet.at(y / height % across * strip.width, y / height / across * height + y % height));
    return sheet;
}

double largestNumber(const Json& value) {
    double largest = value.kind() == Json::Kind::Number ? std::abs(value.number()) : 0;
    for (size_t i = 0; i < value.size(); ++i) largest = std::max(largest, largestNumber(value[i]));
    return largest;
}

}  // namespace

Difference compareTextures(const ScaledTexture& a, const ScaledTexture& b) {
    Difference result;
    if (a.texture.levels.size() != b.texture.levels.size())
        result = {INFINITY, concat("the mips went from ", a.texture.levels.size(), " to ", b.texture.levels.size())};
    for (size_t level = 0; level < std::min(a.texture.levels.size(), b.texture.levels.size()); ++level) {
        const auto picture = [level](const ScaledTexture& t) {
            return tiled(pictureOfLevel(t, level), t.texture.shape.imagesAt(level));
        };
        const auto compare = a.texture.shape.depth > 0 ? compareTables : compareImages;
        result.include(compare(picture(a), picture(b)), a.texture.levels.size() > 1 ? concat("mip ", level) : "");
    }
    return result;
}

Difference compareMasks(const Texture& before, const Texture& after) {
    const auto channelOf = [](const Texture& mask, size_t channel) {
        Image picture(mask.shape.width, mask.shape.height);
        std::ranges::transform(decodeTexels(mask, 0), picture.pixels.begin(), [channel](Vec4 texel) {
            return Vec3::all(std::array{texel.x, texel.y, texel.z, texel.w}[channel]);
        });
        return picture;
    };
    Difference result;
    for (size_t channel = 0; channel < kMaskChannels; ++channel)
        result.include(compareTables(channelOf(before, channel), channelOf(after, channel)),
                       concat("channel ", channel));
    return result;
}

Difference compareLayers(const std::vector<std::string>& before, const std::vector<std::string>& after,
                         const PictureOfLayer& pictureOf) {
    Difference result;
    for (const std::string& name : after) {
        if (std::ranges::count(before, name) == 0) result.include({INFINITY, concat("light '", name, "' is new")});
    }
    for (size_t i = 0; i < before.size(); ++i) {
        const auto j = size_t(std::ranges::find(after, before[i]) - after.begin());
        result.include(
            j < after.size() ? compareImages(pictureOf(0, i), pictureOf(1, j)) : Difference{INFINITY, "is gone"},
            before[i].empty() ? "static light" : concat("light '", before[i], "'"));
    }
    return result;
}

Difference compareProbes(std::array<ProbeGrid, 2> both) {
    // A grid that moved by less than this share of a cell has only been rounded another way.
    constexpr float kSameGrid = 0.01f;
    const float moved = length(both[0].origin - both[1].origin) + std::abs(both[0].spacing - both[1].spacing);
    if (both[0].counts != both[1].counts || moved > kSameGrid * both[0].spacing) {
        return {INFINITY, "the grid moved, or changed its size"};
    }
    for (ProbeGrid& grid : both) grid.lights.insert(grid.lights.begin(), "");
    // Each probe is six texels: its light on the faces of a cube.
    return compareLayers(both[0].lights, both[1].lights, [&](size_t side, size_t layer) {
        const ProbeGrid& grid = both[side];
        Image picture(6 * grid.counts[0], grid.counts[1] * grid.counts[2]);
        for (size_t i = 0; i < picture.pixels.size(); ++i) {
            Vec3 normal;
            normal[int(i % 6 / 2)] = i % 2 == 0 ? 1 : -1;
            picture.pixels[i] = max(evaluateSh(grid.sh[layer * grid.probeCount() + i / 6], normal), Vec3{});
            for (const KeyLight& light : grid.keyLights) {
                if (light.layer != layer) continue;
                const KeyLightSample sample = sampleKeyLight(light, grid.positionOf(i / 6), grid.spacing / 2);
                picture.pixels[i] += sample.illuminance * (saturate(dot(sample.toLight, normal)) / kPi);
            }
        }
        return picture;
    });
}

Difference compareJson(const Json& a, const Json& b, double unit) {
    if (a.kind() != b.kind() || a.size() != b.size()) return {INFINITY, "it changed its shape"};
    if (a.kind() == Json::Kind::Number)
        return {std::abs(a.number() - b.number()) / std::max({unit, largestNumber(a), largestNumber(b), 1e-30}),
                concat(a.number(), " became ", b.number())};
    if (a.kind() != Json::Kind::Array && a.kind() != Json::Kind::Object)
        return a.dump() == b.dump() ? Difference{}
                                    : Difference{INFINITY, concat(a.dump(false), " became ", b.dump(false))};
    Difference result;
    for (size_t i = 0; i < a.size(); ++i) result.include(compareJson(a[i], b[i], std::max(unit, largestNumber(a))));
    // An object with stages is a run's report, whose times always differ.
    if (a.kind() != Json::Kind::Object || a.has("stages")) return result;
    for (const Json* side : {&a, &b}) {
        for (const JsonMember& member : side->members()) {
            // These two say how the texture beside the file is stored, and that is compared by its decoded values.
            const std::string& key = member.key;
            if (key != "scale" && key != "format") result.include(compareJson(a[key], b[key]), key);
        }
    }
    return result;
}

}  // namespace bake
