// What the flags of bake-receivers that shape its light and its atlas do.
#include "bake/format/receivers.h"
#include "bake/gltf/flatten.h"
#include "commands/workspace.h"

namespace bake::test {
namespace {

struct Bakes : Workspace {
    void bake(const Scene& scene, const Words& flags) const {
        succeeded(
            runTool(Words{"bake-receivers", write("a.glb", scene), "-o", *this / "out", "--quality", "draft"} + flags));
    }

    Image picture(const char* name = "lightmap.exr") const { return decodeExr(readFile(*this / "out" / name)); }

    Receivers receivers() const {
        return parseReceivers(readText(*this / "out/receivers.json"), readFile(*this / "out/receivers.bin"));
    }

    Scene scene() const {
        Journal journal;
        return readScene(*this / "out/scene.glb", Images::None, journal);
    }
};

/// A floor of 4 x 4 metres, with nothing to bounce light back to it.
Scene lampOverFloor() {
    Scene scene;
    addSurface(scene, floorAt(0, 4), grey());
    addLight(scene, {.name = "lamp", .position = {0, 0.5f, 0}, .intensity = {1, 1, 1}});
    return scene;
}

double sumOf(const Image& image) {
    double sum = 0;
    for (const Vec3 pixel : image.pixels) sum += luminance(pixel);
    return sum;
}

TEST_CASE("--keep drops a light's dimmest texels, and keeps that share of its energy") {
    const Bakes space;
    const auto kept = [&](const char* share) {
        space.bake(lampOverFloor(), {"--size", "32", "--dynamic", "lamp", "--layers", "--keep", share});
        const Receivers receivers = space.receivers();
        double sum = 0;
        for (const ReceiverRecord& record : receivers.records)
            sum += luminance(decodeRgbm(record.rgbm[0])) * receivers.lights[0].range;
        return std::pair(sum / sumOf(space.picture("layers/lamp.exr")), receivers.records.size());
    };
    const auto [all, allRecords] = kept("1");
    const auto [most, mostRecords] = kept("0.7");
    CHECK(all == Approx(1).margin(0.01));
    CHECK(most == Approx(0.7).margin(0.05));
    CHECK(mostRecords < allRecords / 2);
}

TEST_CASE("--realtime leaves a lamp's direct light out, and its bounce in") {
    const Bakes space;
    const auto total = [&](const Words& flags) {
        Scene room = smallRoom();
        room.materials[2].emission = {};
        space.bake(room, Words{"--size", "32", "--samples", "16"} + flags);
        return sumOf(space.picture());
    };
    const double all = total({}), direct = total({"--bounces", "0"});
    CHECK(total({"--realtime", "lamp"}) == Approx(all - direct).epsilon(0.05));
    const Scene baked = space.scene();
    CHECK(baked.nodes[baked.lights.at(0).node].marks.mode == LightMode::Realtime);
}

TEST_CASE("--no-denoise leaves the noise in, and the mean as it is") {
    const Bakes space;
    // Every point of an open floor sees the same sky, so all that differs between its texels is noise.
    Scene floor = lampOverFloor();
    floor.lights.clear();
    const Image sky = skyOf(32, [](Vec3 d) { return Vec3::all(1.1f + std::sin(9 * d.x) * std::sin(7 * d.z)); });
    const Words flags{"--size", "32", "--samples", "4", "--env", writeFile(space / "mottled.exr", encodeExr(sky))};
    const auto meanAndSpread = [&](const Words& more) {
        space.bake(floor, flags + more);
        const Image map = space.picture();
        double sum = 0, squares = 0;
        for (int y = 8; y < 24; ++y) {
            for (int x = 8; x < 24; ++x) {
                sum += map.at(x, y).x / 256;
                squares += square(map.at(x, y).x) / 256;
            }
        }
        return std::pair(sum, std::sqrt(std::max(squares - sum * sum, 0.0)));
    };
    const auto [smoothMean, smoothSpread] = meanAndSpread({});
    const auto [noisyMean, noisySpread] = meanAndSpread({"--no-denoise"});
    CHECK(noisyMean == Approx(smoothMean).epsilon(0.03));
    CHECK(noisySpread > 2 * smoothSpread);
}

TEST_CASE("--texels-per-metre sizes the atlas for that density") {
    const Bakes space;
    for (const int density : {5, 12}) {
        space.bake(lampOverFloor(), {"--texels-per-metre", concat(density), "--samples", "2"});
        const Scene baked = space.scene();
        const Surface& floor = baked.surfaces.at(0);
        const auto [a, b, c] = floor.triangles[0];
        const float texels = length(floor.uvs.at(1)[a] - floor.uvs.at(1)[b]) * float(space.receivers().size);
        CHECK(texels / length(floor.positions[a] - floor.positions[b]) == Approx(density).epsilon(0.15));
    }
}

}  // namespace
}  // namespace bake::test
