#include "bake/gltf/plugin/three_ds_facts.h"

namespace bake {
namespace {

constexpr uint16_t kFile = 0x4D4D, kEditor = 0x3D3D, kObject = 0x4000, kLight = 0x4600, kSpot = 0x4610, kOff = 0x4620,
                   kMultiplier = 0x465B;
constexpr uint16_t kColorFloats = 0x10, kColorBytes = 0x11, kLinearBytes = 0x12, kLinearFloats = 0x13;

struct Chunk {
    uint16_t tag = 0;
    ByteSpan body;
};

/// Some writers state more than they write, so a chunk ends with its parent at the latest.
std::vector<Chunk> chunksOf(ByteSpan bytes) {
    constexpr size_t kHeader = 6;
    std::vector<Chunk> chunks;
    for (ByteReader reader(bytes); reader.remaining() >= kHeader;) {
        const auto tag = reader.read<uint16_t>();
        const size_t size = std::max<size_t>(reader.read<uint32_t>(), kHeader) - kHeader;
        chunks.push_back({tag, reader.take(std::min(size, reader.remaining()))});
    }
    return chunks;
}

std::optional<Light> lightOf(ByteSpan body, std::string_view name) {
    Light light{std::string(name)};
    light.position = ByteReader(body).read<Vec3>();
    Vec3 color = Vec3::all(1);
    float multiplier = 1;
    for (const auto& [tag, part] : chunksOf(body.subspan(sizeof(Vec3)))) {
        ByteReader reader(part);
        if (tag == kOff) return {};
        if (tag == kMultiplier) multiplier = reader.read<float>();
        if (tag == kColorFloats || tag == kLinearFloats) color = reader.read<Vec3>();
        if (tag == kColorBytes || tag == kLinearBytes) {
            const auto [red, green, blue] = reader.read<std::array<uint8_t, 3>>();
            color = Vec3{float(red), float(green), float(blue)} / 255;
        }
        if (tag == kSpot) {
            light.type = LightType::Spot;
            light.direction = normalize(reader.read<Vec3>() - light.position, {0, 0, -1});
            // The hot spot and the falloff are whole angles, in degrees.
            light.innerConeAngle = reader.read<float>() * kPi / 360;
            light.outerConeAngle = reader.read<float>() * kPi / 360;
        }
    }
    light.intensity = color * multiplier;
    return light;
}

void readObject(ByteSpan body, ModelFacts& facts) {
    const size_t nameEnd = asText(body).find('\0');
    if (nameEnd == std::string_view::npos) return;
    for (const auto& [tag, part] : chunksOf(body.subspan(nameEnd + 1))) {
        if (tag != kLight) continue;
        if (const std::optional<Light> light = lightOf(part, asText(body.first(nameEnd))))
            facts.rootLights.push_back({*light});
    }
}

}  // namespace

void readThreeDsFacts(ByteSpan bytes, ModelFacts& facts) {
    const std::vector<Chunk> file = chunksOf(bytes);
    if (file.empty() || file[0].tag != kFile) return;
    facts.format = ModelFormat::ThreeDs;
    facts.hasLights = true;
    for (const Chunk& section : chunksOf(file[0].body)) {
        if (section.tag != kEditor) continue;
        for (const Chunk& object : chunksOf(section.body)) {
            if (object.tag == kObject) readObject(object.body, facts);
        }
    }
}

}  // namespace bake
