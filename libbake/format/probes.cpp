#include "bake/format/probes.h"

#include "bake/format/json.h"
#include "bake/format/limits.h"

namespace bake {

namespace {

Json keyLightJson(const KeyLight& light) {
    return Json::object({{"layer", light.layer},
                         {"intensity", light.intensity},
                         {"position", light.position},
                         {"direction", light.direction},
                         {"right", light.right},
                         {"up", light.up},
                         {"cone_scale", light.coneScale},
                         {"cone_offset", light.coneOffset},
                         {"inverse_range", light.inverseRange},
                         {"depth", light.depth},
                         {"size", light.size}});
}

KeyLight readKeyLight(const Json& fields, size_t layers, ByteReader& reader) {
    const size_t layer = fields["layer"].index();
    const size_t size = fields["size"].index();
    if (layer >= layers || size < 1 || size > kMaxAtlasSide) throwError("a key light's layer or size is not valid");
    return {uint32_t(layer),
            fields["intensity"].vec3(),
            fields["position"].vec3(),
            fields["direction"].vec3(),
            fields["right"].vec3(),
            fields["up"].vec3(),
            fields["cone_scale"].real(0),
            fields["cone_offset"].real(1),
            fields["inverse_range"].real(0),
            fields["depth"].real(1),
            int(size),
            reader.readArray<ShadowTexel>(size * size)};
}

}  // namespace

std::string probesJson(const ProbeGrid& grid) {
    Json file = Json::object({{"format_version", 1},
                              {"origin", grid.origin},
                              {"spacing", grid.spacing},
                              {"counts", Json::arrayOf(grid.counts)},
                              {"lights", Json::array()}});
    for (const std::string& name : grid.lights) file.at("lights").push(Json::object({{"name", name}}));
    for (const KeyLight& light : grid.keyLights) file.at("key_lights").push(keyLightJson(light));
    for (const FreeDistances& map : grid.freeDistances) file.at("free_distances").push(map.text());
    return file.dump();
}

Bytes probesBinary(const ProbeGrid& grid) {
    Bytes bytes;
    appendBytes(bytes, asBytes(grid.sh));
    for (const KeyLight& light : grid.keyLights) appendBytes(bytes, asBytes(light.shadows));
    return bytes;
}

ProbeGrid parseProbes(std::string_view json, ByteSpan binary) {
    const Json file = Json::parse(json);
    requireFormatVersion(file);
    ProbeGrid grid{file["origin"].vec3(), file["spacing"].real(0)};
    if (!(grid.spacing > 0) || !isFinite(grid.origin)) throwError("its origin or spacing is not valid");
    for (size_t axis = 0; axis < 3; ++axis) {
        const size_t count = file["counts"][axis].index();
        if (count < 1 || count > kMaxAtlasSide) throwError("its counts are not between 1 and ", kMaxAtlasSide);
        grid.counts[axis] = int(count);
    }
    if (file["lights"].size() > kMaxDynamicLights) throwError("it is past the limit of ", kMaxDynamicLights, " lights");
    for (const Json& light : file["lights"].items()) grid.lights.push_back(light["name"].text());
    ByteReader reader(binary);
    grid.sh = reader.readArray<IrradianceSh>(grid.probeCount() * (1 + grid.lights.size()));
    for (const Json& light : file["key_lights"].items())
        grid.keyLights.push_back(readKeyLight(light, 1 + grid.lights.size(), reader));
    if (reader.remaining() > 0) throwError("its .bin comes from another bake");
    for (const Json& map : file["free_distances"].items())
        grid.freeDistances.push_back(FreeDistances::parse(map.text()));
    if (!grid.freeDistances.empty() && grid.freeDistances.size() != grid.probeCount())
        throwError("its free distances are not one for each probe");
    return grid;
}

}  // namespace bake
