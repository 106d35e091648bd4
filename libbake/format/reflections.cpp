#include "bake/format/reflections.h"

#include "bake/format/json.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

Json boxJson(const Box& box) { return Json::array({box.low, box.high}); }

Json probeJson(const ReflectionProbe& probe) {
    Json tiles = Json::array();
    for (const ReflectionTile& tile : probe.tiles) {
        tiles.push(Json::object({{"layer", tile.layer},
                                 {"range", tile.range},
                                 {"seen", Json::arrayOf(tile.seen)},
                                 {"direct", Json::arrayOf(tile.direct)}}));
    }
    return Json::object({{"centre", probe.centre},
                         {"yaw", probe.yaw},
                         {"walls", boxJson(probe.walls)},
                         {"reach", boxJson(probe.reach)},
                         {"fade", probe.fade},
                         {"tiles", tiles}});
}

Box readBox(const Json& corners) {
    const Box box{corners[0].vec3(), corners[1].vec3()};
    if (!isFinite(box.low) || !isFinite(box.high) || min(box.low, box.high) != box.low)
        throwError("a probe's box is not valid");
    return box;
}

AmbientCube readCube(const Json& faces) {
    AmbientCube cube;
    for (size_t face = 0; face < cube.size(); ++face) {
        cube[face] = faces[face].vec3();
        if (!isFinite(cube[face]) || abs(cube[face]) != cube[face]) throwError("a tile's light is not valid");
    }
    return cube;
}

bool isPositive(float value) { return value > 0 && std::isnormal(value); }

ReflectionProbe readProbe(const Json& fields, size_t layers) {
    ReflectionProbe probe{fields["centre"].vec3(), fields["yaw"].real(0), readBox(fields["walls"]),
                          readBox(fields["reach"]), fields["fade"].real(0)};
    if (!isFinite(probe.centre) || !std::isfinite(probe.yaw) || !isPositive(probe.fade))
        throwError("a probe's centre, yaw or fade is not valid");
    for (const Json& tile : fields["tiles"].items()) {
        const size_t layer = tile["layer"].index();
        const float range = tile["range"].real(0);
        const bool rising = probe.tiles.empty() || layer > probe.tiles.back().layer;
        if (layer >= layers || !rising || !isPositive(range)) throwError("a tile's layer or range is not valid");
        probe.tiles.push_back({uint32_t(layer), range, readCube(tile["seen"]), readCube(tile["direct"])});
    }
    return probe;
}

}  // namespace

// The root of mip = r (6 - 2 r), which keeps each lobe about as wide as its mip's texels.
float roughnessOfReflectionMip(int mip) { return 1.5f - std::sqrt(2.25f - 0.5f * float(mip)); }

Vec3 ReflectionProbe::toOwnAxes(Vec3 direction) const {
    const float cosine = std::cos(yaw);
    const float sine = std::sin(yaw);
    return {cosine * direction.x + sine * direction.z, direction.y, cosine * direction.z - sine * direction.x};
}

Vec3 ReflectionProbe::toWorldAxes(Vec3 direction) const {
    const float cosine = std::cos(yaw);
    const float sine = std::sin(yaw);
    return {cosine * direction.x - sine * direction.z, direction.y, cosine * direction.z + sine * direction.x};
}

bool ReflectionProbe::touches(const Box& bounds) const {
    const Vec3 half = bounds.size() / 2;
    const Vec3 ownHalf = abs(toOwnAxes({half.x, half.y, 0})) + abs(toOwnAxes({0, 0, half.z}));
    const Vec3 apart = abs(toOwnAxes(bounds.centre() - centre) - reach.centre());
    return maxComponent(apart - ownHalf - reach.size() / 2) < fade;
}

std::array<int, 2> reflectionGridOf(size_t count) {
    // Every ES 3.0 device has textures of 2048. Up to there, the fewest columns leave the fewest cells empty.
    constexpr size_t kSure = 2048 / kReflectionTileSide;
    count = std::max(count, size_t{1});
    const size_t across = count <= kSure * kSure ? (count + kSure - 1) / kSure : size_t(std::ceil(std::sqrt(count)));
    return {int(across), int((count + across - 1) / across)};
}

size_t Reflections::tileCount() const {
    size_t count = 0;
    for (const ReflectionProbe& probe : probes) count += probe.tiles.size();
    return count;
}

void Reflections::move(Vec3 step) {
    for (ReflectionProbe& probe : probes) probe.centre += step;
}

std::string reflectionsJson(const Reflections& reflections) {
    Json file = Json::object({{"format_version", 1},
                              {"format", infoOf(reflections.texture.format).name},
                              {"scale", reflections.scale},
                              {"lights", Json::array()},
                              {"probes", Json::array()}});
    for (const std::string& name : reflections.lights) file.at("lights").push(Json::object({{"name", name}}));
    for (const ReflectionProbe& probe : reflections.probes) file.at("probes").push(probeJson(probe));
    return file.dump();
}

Reflections parseReflections(std::string_view json, Texture texture) {
    const Json file = Json::parse(json);
    requireFormatVersion(file);
    Reflections reflections{.texture = std::move(texture), .scale = file["scale"].real(0)};
    if (file["lights"].size() > kMaxDynamicLights) throwError("it is past the limit of ", kMaxDynamicLights, " lights");
    for (const Json& light : file["lights"].items()) reflections.lights.push_back(light["name"].text());
    if (file["probes"].size() < 1 || file["probes"].size() > kMaxReflectionProbes)
        throwError("it does not have between 1 and ", kMaxReflectionProbes, " probes");
    for (const Json& probe : file["probes"].items())
        reflections.probes.push_back(readProbe(probe, 1 + reflections.lights.size()));

    Texture& stored = reflections.texture;
    if (stored.format == PixelFormat::Rgba8Unorm) stored.format = PixelFormat::Rgbm8;
    const auto [across, down] = reflectionGridOf(reflections.tileCount());
    if (stored.shape != TextureShape{across * kReflectionTileSide, down * kReflectionTileSide} ||
        stored.levels.size() != kReflectionMips || file["format"].text() != infoOf(stored.format).name ||
        !isPositive(reflections.scale)) {
        throwError("does not describe reflections.ktx2; bake them again");
    }
    return reflections;
}

}  // namespace bake
