// What a light loses by being switchable.
#include "bake/lightmap/packed_planes.h"
#include "lightmap/baked.h"

namespace bake::test {
namespace {

/// A row of rooms, 3 m each, with a door in each wall between them. Surface i is the floor of room i.
Scene rowOfRooms(int count) {
    Scene scene;
    const auto length = float(3 * count);
    for (int room = 0; room < count; ++room)
        addSurface(scene, quad({3 * float(room), 0, 0}, {0, 0, 3}, {3, 0, 0}), grey());
    addSurface(scene, box({0, -0.01f, 0}, {length, 2.5f, 3}, Facing::Inward), grey());
    for (int wall = 1; wall < count; ++wall) {
        const float z = wall % 2 == 0 ? 0.7f : -0.1f;
        addSurface(scene, box({3 * float(wall) - 0.05f, -0.1f, z}, {3 * float(wall) + 0.05f, 2.6f, z + 2.4f}), grey());
    }
    return scene;
}

/// One dynamic light alone, as a device draws it.
Image drawn(const Receivers& receivers, uint32_t light) {
    Image image(receivers.size, receivers.size);
    for (const ReceiverBatch& batch : receivers.batches) {
        for (size_t slot = 0; slot < batch.lights.size(); ++slot) {
            if (batch.lights[slot] != light) continue;
            for (const ReceiverRecord& record : std::span(receivers.records).subspan(batch.first, batch.count))
                image.at(record.x, record.y) += decodeRgbm(record.rgbm[slot]) * receivers.lights[light].range;
        }
    }
    return image;
}

float meanOn(const Baked& baked, uint32_t surface) {
    double sum = 0;
    const std::vector<Baked::Sample> samples = baked.samples(surface);
    for (const Baked::Sample& sample : samples) sum += sample.light.y;
    return float(sum / double(samples.size()));
}

TEST_CASE("a switchable torch lights the next room as a static one does, also where another lamp outshines it") {
    Scene scene = rowOfRooms(2);
    addLight(scene, {.name = "torch", .position = {1, 2, 0.05f}, .intensity = Vec3::all(20)});
    BakeOptions options{.settings = {.samples = 64, .cacheCells = 1000}};
    const Baked fixed(scene, options);
    REQUIRE(meanOn(fixed, 1) < 0.05 * meanOn(fixed, 0));

    addLight(scene, {.name = "flood", .position = {4.5f, 2, 1.5f}, .intensity = Vec3::all(1e6f)});
    options.patterns = {{"torch", "flood"}};
    Baked switched(scene, options);
    switched.maps.staticLight = drawn(switched.maps.receivers, 0);
    for (const uint32_t floor : {0u, 1u}) CHECK(meanOn(switched, floor) == Approx(meanOn(fixed, floor)).epsilon(0.05));
    CHECK(switched.maps.blackenedShare == 0);
}

TEST_CASE("a lamp is left out far beyond its own room, unless it is the only light there") {
    constexpr int kRooms = 6;
    Scene scene = rowOfRooms(kRooms);
    addLight(scene, {.name = "first", .position = {1.5f, 2, 1.5f}, .intensity = Vec3::all(1)});
    const auto lastFloor = [&] {
        Baked baked(scene, {.patterns = {{"first"}}, .settings = {.samples = 16, .cacheCells = 1000}});
        baked.maps.staticLight = drawn(baked.maps.receivers, 0);
        return std::pair(meanOn(baked, 2), meanOn(baked, kRooms - 2));
    };
    const auto [thirdAlone, fifthAlone] = lastFloor();
    CHECK(fifthAlone > 0);
    addLight(scene, {.position = {3 * kRooms - 4.5f, 2, 1.5f}, .intensity = Vec3::all(1)});
    const auto [third, fifth] = lastFloor();
    CHECK(fifth == 0);
    CHECK(third == Approx(thirdAlone).epsilon(0.2));
}

TEST_CASE("trimming by energy reports the room that it blackens") {
    Scene scene = rowOfRooms(2);
    addLight(scene, {.name = "torch", .position = {1, 2, 0.05f}, .intensity = Vec3::all(20)});
    const auto blackenedAt = [&](float keep) {
        const LightmapSettings settings{.samples = 16, .cacheCells = 500, .keep = keep};
        return Baked(scene, {.size = 48, .patterns = {{"torch"}}, .settings = settings}).maps.blackenedShare;
    };
    CHECK(blackenedAt(0.98f) > 0.3);
    CHECK(blackenedAt(1) < 0.01);
}

TEST_CASE("packed planes keep signs, zeros and eleven bits over nine orders of magnitude") {
    Random random(1);
    for (const float scale : {1e-20f, 1.0f, 1e30f}) {
        std::array<float, kTileTexels> values{}, back{};
        for (size_t i = 1; i < values.size(); ++i)
            values[i] = scale * std::pow(10.0f, random.uniform(-8.5f, 0)) * (i % 2 == 0 ? 1.0f : -1.0f);
        PackedPlanes planes;
        planes.push(back);
        planes.push(values);
        CHECK((planes.isZero(0) && planes.isSound()));
        CHECK(planes.words.size() < kTileTexels * 9 / 8);
        planes.addTo(1, 1, back);
        int wrong = 0;
        for (size_t i = 0; i < values.size(); ++i)
            wrong += std::abs(back[i] - values[i]) > 0x1p-11f * std::abs(values[i]);
        CHECK(wrong == 0);
    }
}

TEST_CASE(
    "a plane whose squares share their values takes a third of the room, a multiple of it none, and a damaged one is "
    "noticed") {
    std::array<float, kTileTexels> values{};
    for (size_t cell = 0; cell < kTileTexels; ++cell) {
        const size_t square = cell / kTileSize / 2 * kTileSize + cell % kTileSize / 2;
        values[cell] = float(square);
    }
    PackedPlanes planes;
    planes.push(values);
    planes.push(values);
    CHECK(planes.words.size() < 2 * kTileTexels / 3);
    std::array<float, kTileTexels> back{};
    planes.addTo(1, 1, back);
    CHECK(back == values);

    std::array<float, kTileTexels> tinted = values;
    for (float& value : tinted) value *= 0.375f;
    const size_t words = planes.words.size();
    planes.pushAfter(values, tinted);
    CHECK(planes.words.size() == words);
    planes.pushAfter(tinted, values);
    values[77] = 1;
    planes.pushAfter(back, values);
    for (const auto& [plane, wanted] : {std::pair{2, tinted}, std::pair{3, back}, std::pair{4, values}}) {
        std::array<float, kTileTexels> read{};
        planes.addTo(size_t(plane), 1, read);
        for (size_t cell = 0; cell < kTileTexels; cell += 7) CHECK(read[cell] == Approx(wanted[cell]));
    }

    CHECK(planes.isSound());
    planes.words[1] ^= 1;
    CHECK(!planes.isSound());
    planes.words[1] ^= 1;
    planes.words.pop_back();
    CHECK(!planes.isSound());
}

}  // namespace
}  // namespace bake::test
