// What the status says must be true of the files as they are on the disk.
#include "bake/live/live_project.h"

#include <thread>

#include "watched_room.h"

namespace bake::test {
namespace {

TEST_CASE("a save in place, a save by renaming, a removal and a return each count as a change") {
    const TempFolder folder;
    const Path file = writeFile(folder / "a.txt", "one");
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    InputStamps stamps;
    stamps.add({&file, 1}, Clock::now());
    const std::function<void()> edits[] = {[&] { writeFile(file, "two"); },
                                           [&] { std::filesystem::rename(writeFile(folder / "b.txt", "six"), file); },
                                           [&] { std::filesystem::remove(file); }, [&] { writeFile(file, "ten"); }};
    for (const auto& edit : edits) {
        CHECK(!stamps.changed());
        edit();
        CHECK(stamps.changed());
        stamps.awaitQuiet();
    }
}

TEST_CASE("a file that was written while it was being read counts as changed") {
    const TempFolder folder;
    const Clock::time_point start = Clock::now();
    const Path file = writeFile(folder / "a.txt", "one");
    InputStamps stamps;
    stamps.add({&file, 1}, start);
    CHECK(stamps.changed());
}

struct WatchedProject : WatchedRoom {
    Bulletin bulletin;
    std::vector<std::string> told;
    LiveProject project{[this](Journal&) { return std::vector{recipe}; }, bulletin,
                        [this](const std::string& fault) { told.push_back(fault); }};

    double revision() const { return bulletin.status()["revision"].number(); }
    bool settled() const { return bulletin.status()["settled"].flag(); }
    std::string error() const { return bulletin.status()["error"].text(); }
};

TEST_CASE("each picture raises the revision, and a save ends `settled` before it has been read") {
    WatchedProject room;
    CHECK(!room.settled());
    room.project.step();
    CHECK(room.revision() == 1);
    CHECK(!room.settled());
    room.project.step();
    CHECK(room.revision() == 2);
    CHECK(room.settled());

    room.scene.lights[0].intensity = {1, 2, 3};
    room.save();
    CHECK(!room.settled());
    room.project.step();
    CHECK(room.revision() == 3);
    CHECK(room.settled());

    room.save();
    room.project.step();
    CHECK(room.revision() == 3);
    CHECK(room.settled());
}

TEST_CASE("a page can finish loading a picture that has been replaced, but old ones do not pile up") {
    WatchedProject room;
    room.project.step();
    const std::string rough = room.bulletin.status()["levels"][0]["picture"].text();
    room.project.step();
    CHECK(room.bulletin.status()["levels"][0]["picture"].text() != rough);
    CHECK(room.bulletin.file(rough) != nullptr);
    for (const float strength : {1.0f, 2.0f, 3.0f}) {
        room.scene.lights[0].intensity = Vec3::all(strength);
        room.save();
        room.project.step();
    }
    CHECK(room.bulletin.file(rough) == nullptr);
}

TEST_CASE("a broken file is told of once, while the last good one is still refined") {
    WatchedProject room;
    room.project.step();
    room.write("glTF");
    room.project.step();
    CHECK(room.revision() == 1);
    CHECK_THAT(room.error(), Contains("room.glb"));
    room.project.step();
    CHECK(room.revision() == 2);
    CHECK(room.settled());
    CHECK(room.told == std::vector{room.error()});

    room.save();
    room.project.step();
    CHECK(room.error().empty());
    CHECK(room.revision() == 3);
}

TEST_CASE("a scene that is missing at the start is found when it comes") {
    WatchedProject room;
    std::filesystem::remove(room.recipe.scene);
    room.project.step();
    CHECK_THAT(room.error(), Contains("room.glb: cannot be read"));
    CHECK(!room.settled());
    room.save();
    constexpr int kMostSteps = 5000;
    for (int step = 0; step < kMostSteps && !room.settled(); ++step) room.project.step();
    CHECK(room.settled());
    CHECK(room.error().empty());
}

}  // namespace
}  // namespace bake::test
