#include "bake/format/receivers.h"

#include "bake/format/json.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

/// A number past 32 bits is past any list too, and is refused with the rest.
uint32_t clampedIndex(const Json& number) { return uint32_t(std::min<size_t>(number.index(), UINT32_MAX)); }

ReceiverBatch parseBatch(const Json& entry, size_t lightCount) {
    const size_t phase = entry["phase"].index();
    if (phase > 3 || entry["lights"].size() < 1 || entry["lights"].size() > 3) throwError("a batch is malformed");
    ReceiverBatch batch{
        clampedIndex(entry["first"]), clampedIndex(entry["count"]), {}, int(phase), entry["additive"].flag()};
    for (const Json& light : entry["lights"].items()) {
        if (light.index() >= lightCount) throwError("a batch names a light that is not listed");
        batch.lights.push_back(uint32_t(light.index()));
    }
    if (batch.additive) batch.base = clampedIndex(entry["base"]);
    return batch;
}

bool matchesBase(const ReceiverBatch& batch, std::span<const ReceiverBatch> earlier) {
    return batch.base < earlier.size() && !earlier[batch.base].additive && earlier[batch.base].count == batch.count;
}

}  // namespace

std::string receiversJson(const Receivers& receivers) {
    Json lights = Json::array(), batches = Json::array();
    for (const ReceiverLight& light : receivers.lights) {
        lights.push(Json::object({{"name", light.name}, {"range", light.range}}));
    }
    for (const ReceiverBatch& batch : receivers.batches) {
        Json entry = Json::object({{"first", batch.first},
                                   {"count", batch.count},
                                   {"lights", Json::arrayOf(batch.lights)},
                                   {"phase", batch.phase},
                                   {"additive", batch.additive}});
        if (batch.additive) entry.at("base") = batch.base;
        batches.push(std::move(entry));
    }
    return Json::object({{"format_version", 1},
                         {"size", receivers.size},
                         {"max", receivers.max},
                         {"lights", lights},
                         {"batches", batches}})
        .dump();
}

void requireSoundRecords(const Receivers& receivers) {
    for (const ReceiverRecord& record : receivers.records) {
        if (std::max(record.x, record.y) >= receivers.size) throwError("a receiver lies outside the atlas");
    }
    for (size_t index = 0; index < receivers.batches.size(); ++index) {
        const ReceiverBatch& batch = receivers.batches[index];
        if (uint64_t{batch.first} + batch.count > receivers.records.size())
            throwError("receivers.bin is cut off, or comes from another bake");
        if (batch.additive && !matchesBase(batch, std::span(receivers.batches).first(index)))
            throwError("an additive batch does not match its base");
    }
}

Receivers parseReceivers(std::string_view json, ByteSpan records) {
    const Json file = Json::parse(json);
    requireFormatVersion(file);
    const size_t size = file["size"].index();
    if (size < 1 || size > kMaxAtlasSide) throwError("its size is not between 1 and the limit of ", kMaxAtlasSide);
    if (file["lights"].size() > kMaxDynamicLights) throwError("it is past the limit of ", kMaxDynamicLights, " lights");
    if (records.size() % sizeof(ReceiverRecord) != 0) throwError("receivers.bin is cut off");
    Receivers receivers{int(size), float(file["max"].number())};
    receivers.records = ByteReader(records).readArray<ReceiverRecord>(records.size() / sizeof(ReceiverRecord));
    for (const Json& light : file["lights"].items()) {
        receivers.lights.push_back({light["name"].text(), float(light["range"].number())});
    }
    for (const Json& batch : file["batches"].items())
        receivers.batches.push_back(parseBatch(batch, receivers.lights.size()));
    requireSoundRecords(receivers);
    return receivers;
}

}  // namespace bake
