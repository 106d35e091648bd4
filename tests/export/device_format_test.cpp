// The bytes of a device export, against listings that were written from docs/device-format.md.
#include "bake/core/sampling.h"
#include "bake/export/unpack.h"
#include "bake/image/texel_codec.h"
#include "support/fixtures.h"
#include "support/listing.h"
#include "support/process.h"

namespace bake::test {
namespace {

Bytes frozen(const char* name) { return bytesOfListing(sourceFolder() / "tests/export/frozen" / name); }

DeviceLighting lightingOf(const Bytes& bytes) {
    DeviceLighting lighting;
    REQUIRE(parseDeviceLighting(bytes, lighting) == LoadFault::None);
    return lighting;
}

DevicePage frozenPage(const DeviceLighting& lighting) {
    DevicePage page;
    REQUIRE(parseDevicePage(frozen("page.txt"), lighting, 0, page) == LoadFault::None);
    return page;
}

TEST_CASE("format 2 of lighting.bin keeps its meaning") {
    const DeviceLighting lighting = lightingOf(frozen("lighting.txt"));
    CHECK(lighting.identity == 0x0123456789ABCDEF);
    CHECK(lighting.lights == std::vector<std::string>{"lamp", "提灯"});
    CHECK((lighting.pageCount == 1 && lighting.pageSize == 20 && lighting.padding == 2));
    CHECK((!lighting.sharedMeshes && lighting.directional && lighting.masked));

    const DeviceCubemap sky = lighting.environment.value_or(DeviceCubemap());
    const std::vector<Vec4> faces = radianceOfLevel(sky, 0);
    CHECK(faces[0].xyz() == Vec3{2, 0, 0});
    CHECK(faces[2].xyz() == Vec3{0, 0, 2});
    CHECK(sky.sh[0] == Vec3{0.5f, 0.25f, 0.125f});
    CHECK((sky.sunDirection == Vec3{0, 1, 0} && sky.sunIlluminance == Vec3{100, 90, 80}));
    CHECK((sky.sunAngularRadius == 0.005f && sky.mapping == MipMapping::Unreal && sky.lobe == LobeKind::Ggx));
    const DeviceCubemap sheen = lighting.sheen.value_or(DeviceCubemap());
    CHECK(radianceOfLevel(sheen, 0)[5].y == Approx(0.5 * (std::exp2(4 * 138 / 255.0) - 1)));
    CHECK((sheen.mapping == MipMapping::Filament && sheen.lobe == LobeKind::Charlie));
    CHECK(decodeTexels(lighting.fgd.value_or(Texture()), 0)[0].xyz() == Vec3{0.5f, 0.25f, 0.125f});
    CHECK(decodeTexels(lighting.specularOcclusion.value_or(Texture()), 0)[0].x == Approx(0.2));

    const ProbeGrid grid = lighting.probes.value_or(ProbeGrid());
    CHECK(grid.positionOf(1) == Vec3{1.5f, 2, 3});
    CHECK(relativeError(evaluateSh(grid.sh[0], {0, 1, 0}), {12, 4, -4}) < 1e-6);
    CHECK(grid.sh[1] == IrradianceSh{});
    CHECK(grid.sh[3] == IrradianceSh{Vec3{1, 0, 0}});
    CHECK(grid.freeDistances == std::vector{FreeDistances(), FreeDistances(64)});
    const KeyLight& key = grid.keyLights.at(0);
    CHECK((key.layer == 1 && key.position == Vec3{1, 4, 3} && key.depth == 10 && !key.directional()));
    CHECK(relativeError(sampleKeyLight(key, {1, 2, 3}, 0).illuminance, {2, 1, 0.5f}) < 1e-6);
    const ShadowTexel tinted = key.shadows.at(2);
    CHECK((tinted.near == 1000 && tinted.far == 30000 && tinted.share == std::array<uint8_t, 4>{255, 128, 0, 0}));

    const DeviceReflections reflections = lighting.reflections.value_or(DeviceReflections());
    const ReflectionProbe& probe = reflections.probes.at(0);
    CHECK((probe.walls.high == Vec3{2, 1, 3} && probe.reach.low == Vec3::all(-1)));
    CHECK((probe.centre == Vec3{0, 1, 0} && probe.yaw == 0.5f && probe.fade == 0.25f));
    CHECK((probe.tiles.at(0).layer == 2 && probe.tiles[0].range == 3 && probe.tiles[0].direct[5].z == 0.5f));
    const Image mirror = TileDecoder(reflections.mips[0]).layer(2);
    CHECK((mirror.at(15, 15) == Vec3::all(3) && mirror.at(16, 15) == Vec3{}));
    CHECK(decodeRgb9e5(reflections.coarse.back()) * reflections.coarseScale == Vec3{0.25f, 0, 0});
}

TEST_CASE("format 2 of a page keeps its meaning") {
    const DevicePage page = frozenPage(lightingOf(frozen("lighting.txt")));
    const TileDecoder decoder(page.lightmap);
    const std::array colors{Vec3{0.5f, 1, 0}, Vec3{0, 1, 0}};
    const Image light = decoder.light(colors);
    for (int column = 0; column < kTileSide; ++column) {
        const float share = float(column) / 15;
        CHECK(relativeError(light.at(column, 7), {std::exp2(2 * share) + 1, std::exp2(share), 1}) < 1e-5);
    }
    CHECK(light.at(16, 0) == Vec3{});
    CHECK(relativeError(light.at(19, 19), {0, 8, 0}) < 1e-6);
    CHECK(relativeError(decoder.layerMoments(0).at(0, 0).lean, {0, 1, 0}) < 1e-5);
    CHECK(relativeError(decoder.layerMoments(1).at(3, 3).lean, {luminance({2, 0, 2}) * 255 / 128, 0, 0}) < 1e-5);
    CHECK(decodeTexels(page.shadowmask.value_or(Texture()), 0).back().y == Approx(128 / 255.0));
}

TEST_CASE("the encoder writes the frozen bytes") {
    const DeviceLighting lighting = lightingOf(frozen("lighting.txt"));
    CHECK(encodeDeviceLighting(lighting) == frozen("lighting.txt"));
    CHECK(encodeDevicePage(frozenPage(lighting), lighting, 0) == frozen("page.txt"));
}

TEST_CASE("every prefix of an export's files is called cut off, and changes nothing") {
    const Bytes lightingFile = frozen("lighting.txt");
    const Bytes pageFile = frozen("page.txt");
    DeviceLighting lighting = lightingOf(lightingFile);
    DevicePage page = frozenPage(lighting);
    size_t others = 0;
    for (auto end = lightingFile.begin(); end != lightingFile.end(); ++end)
        others += parseDeviceLighting(Bytes(lightingFile.begin(), end), lighting) != LoadFault::CutOff;
    for (auto end = pageFile.begin(); end != pageFile.end(); ++end)
        others += parseDevicePage(Bytes(pageFile.begin(), end), lighting, 0, page) != LoadFault::CutOff;
    CHECK(others == 0);
    CHECK(encodeDeviceLighting(lighting) == lightingFile);
    CHECK(encodeDevicePage(page, lighting, 0) == pageFile);
}

TEST_CASE("each fault of a page has its name") {
    const DeviceLighting lighting = lightingOf(frozen("lighting.txt"));
    const auto faultWith = [&](size_t place, uint8_t value) {
        Bytes bytes = frozen("page.txt");
        bytes[place] = value;
        DevicePage page;
        return parseDevicePage(bytes, lighting, 0, page);
    };
    constexpr size_t kVersion = 8, kIdentity = 24, kNumber = 32, kFirstRecord = 48;
    CHECK(faultWith(4, 'L') == LoadFault::NotAnExport);
    CHECK(faultWith(kVersion, 3) == LoadFault::NewerFormat);
    CHECK(faultWith(kIdentity, 0) == LoadFault::OtherExport);
    CHECK(faultWith(kNumber, 1) == LoadFault::OtherExport);
    CHECK(faultWith(kFirstRecord, 2) == LoadFault::Damaged);        // a patch outside its pool
    CHECK(faultWith(kFirstRecord + 4, 2) == LoadFault::Damaged);    // a direction outside its pool
    CHECK(faultWith(kFirstRecord + 14, 4) == LoadFault::Damaged);   // one layer twice in a tile
    CHECK(faultWith(kFirstRecord + 46, 12) == LoadFault::Damaged);  // a light that is not there
}

TEST_CASE("compact probes keep any real light within 2% of its mean, across twenty octaves") {
    Random random(1);
    DeviceLighting lighting;
    ProbeGrid grid{{}, 1, {8, 8, 4}};
    grid.sh.resize(grid.probeCount());
    for (IrradianceSh& sh : grid.sh) {
        const float strength = std::exp2(random.uniform(-10, 10));
        for (uint32_t ray = random.below(4); ray < 4; ++ray) {
            const Vec3 toLight = normalize({random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)});
            addToSh(sh, toLight, Vec3{random.uniform(), random.uniform(), random.uniform()} * strength);
        }
    }
    lighting.probes = grid;
    const ProbeGrid loaded = lightingOf(encodeDeviceLighting(lighting)).probes.value_or(ProbeGrid());
    float worst = 0;
    for (size_t probe = 0; probe < grid.sh.size(); ++probe) {
        for (const Vec3 normal : {Vec3{1, 0, 0}, Vec3{0, -1, 0}, Vec3{0.6f, 0, 0.8f}}) {
            const Vec3 miss = evaluateSh(loaded.sh.at(probe), normal) - evaluateSh(grid.sh[probe], normal);
            worst = std::max(worst, maxComponent(abs(miss)) / maxComponent(grid.sh[probe][0]));
        }
    }
    CHECK(worst < 0.02f);
}

}  // namespace
}  // namespace bake::test
