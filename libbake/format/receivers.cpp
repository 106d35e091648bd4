#include "bake/format/receivers.h"

#include "bake/format/json.h"
#include "bake/format/limits.h"

namespace bake {
namespace {

ReceiverBatch parseBatch(const Json& entry, const Receivers& before) {
    const size_t first = entry["first"].index();
    const size_t count = entry["count"].index();
    const size_t phase = entry["phase"].index();
    if (first + count > before.records.size()) throwError("receivers.bin is cut off, or comes from another bake");
    if (phase > 3 || entry["lights"].size() < 1 || entry["lights"].size() > 3) throwError("a batch is malformed");
    ReceiverBatch batch{uint32_t(first), uint32_t(count), {}, int(phase), entry["additive"].flag()};
    for (const Json& light : entry["lights"].items()) {
        if (light.index() >= before.lights.size()) throwError("a batch names a light that is not listed");
        batch.lights.push_back(uint32_t(light.index()));
    }
    if (batch.additive) {
        const size_t base = entry["base"].index();
        if (base >= before.batches.size() || before.batches[base].additive || before.batches[base].count != count) {
            throwError("an additive batch does not match its base");
        }
        batch.base = uint32_t(base);
    }
    return batch;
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

Receivers parseReceivers(std::string_view json, ByteSpan records) {
    const Json file = Json::parse(json);
    requireFormatVersion(file);
    const size_t size = file["size"].index();
    if (size < 1 || size > kMaxAtlasSide) throwError("its size is not between 1 and the limit of ", kMaxAtlasSide);
    if (file["lights"].size() > kMaxDynamicLights) throwError("it is past the limit of ", kMaxDynamicLights, " lights");
    if (records.size() % sizeof(ReceiverRecord) != 0) throwError("receivers.bin is cut off");
    Receivers receivers{int(size), float(file["max"].number())};
    receivers.records = ByteReader(records).readArray<ReceiverRecord>(records.size() / sizeof(ReceiverRecord));
    for (const ReceiverRecord& record : receivers.records) {
        if (record.x >= size || record.y >= size) throwError("a receiver lies outside the atlas");
    }
    for (const Json& light : file["lights"].items()) {
        receivers.lights.push_back({light["name"].text(), float(light["range"].number())});
    }
    for (const Json& batch : file["batches"].items()) receivers.batches.push_back(parseBatch(batch, receivers));
    return receivers;
}

}  // namespace bake
