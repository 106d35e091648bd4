#include "bake/format/probes.h"

#include "bake/format/json.h"
#include "bake/format/limits.h"

namespace bake {

std::string probesJson(const ProbeGrid& grid) {
    Json lights = Json::array();
    for (const std::string& name : grid.lights) lights.push(Json::object({{"name", name}}));
    return Json::object({{"format_version", 1},
                         {"origin", grid.origin},
                         {"spacing", grid.spacing},
                         {"counts", Json::arrayOf(grid.counts)},
                         {"lights", lights}})
        .dump();
}

ProbeGrid parseProbes(std::string_view json, ByteSpan coefficients) {
    const Json file = Json::parse(json);
    requireFormatVersion(file);
    ProbeGrid grid{file["origin"].vec3(), file["spacing"].real(0)};
    if (!(grid.spacing > 0) || !isFinite(grid.origin)) throw Error("its origin or spacing is not valid");
    for (size_t axis = 0; axis < 3; ++axis) {
        const size_t count = file["counts"][axis].index();
        if (count < 1 || count > kMaxAtlasSide) throw Error("its counts are not between 1 and ", kMaxAtlasSide);
        grid.counts[axis] = int(count);
    }
    if (file["lights"].size() > kMaxDynamicLights)
        throw Error("it is past the limit of ", kMaxDynamicLights, " lights");
    for (const Json& light : file["lights"].items()) grid.lights.push_back(light["name"].text());
    ByteReader reader(coefficients);
    grid.sh = reader.readArray<IrradianceSh>(grid.probeCount() * (1 + grid.lights.size()));
    if (reader.remaining() > 0) throw Error("probes.bin comes from another bake");
    return grid;
}

}  // namespace bake
