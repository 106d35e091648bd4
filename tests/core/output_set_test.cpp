#include "bake/core/output_set.h"

#include <catch2/catch.hpp>

#include "support/process.h"

namespace bake::test {
namespace {

long fileCount(const Path& folder) { return std::distance(std::filesystem::directory_iterator(folder), {}); }

TEST_CASE("outputs appear only on commit, and leave nothing else behind") {
    const TempFolder folder;
    writeFile(folder / "a", "old");
    writeFile(folder / "stale", "old");
    writeFile(folder / ".a.partial-2147483646", "left by a killed run");
    OutputSet outputs;
    outputs.add(folder / "a", "new");
    outputs.add(folder / "deep/b", "second");
    outputs.retire(folder / "stale");
    outputs.retire(folder / "a");
    CHECK(readText(folder / "a") == "old");
    outputs.commit();
    CHECK(readText(folder / "a") == "new");
    CHECK(readText(folder / "deep/b") == "second");
    CHECK(fileCount(folder.path()) == 2);
    CHECK(fileCount(folder / "deep") == 1);
}

TEST_CASE("a failed run leaves the earlier outputs whole") {
    const TempFolder folder;
    writeFile(folder / "a", "old");
    {
        OutputSet outputs;
        outputs.add(folder / "a", "new");
        CHECK_THROWS_WITH(outputs.add(folder / "a/b", "under a file"), Catch::Contains("a/b"));
        CHECK_THROWS_WITH(outputs.add(folder / "a", "again"), Catch::Contains("two outputs"));
    }
    CHECK(readText(folder / "a") == "old");
    CHECK(fileCount(folder.path()) == 1);
}

TEST_CASE("a commit that stops halfway marks the folder until the bake is run again") {
    const TempFolder folder;
    const auto bake = [&](bool obstruct) {
        OutputSet outputs;
        outputs.add(folder / "a", "new");
        outputs.add(folder / "b", "new");
        if (obstruct) std::filesystem::create_directory(folder / "b");
        outputs.commit();
    };
    CHECK_THROWS_AS(bake(true), Error);
    CHECK_THROWS_WITH(requireWholeFolder(folder.path()), Catch::Contains("mix two bakes"));
    std::filesystem::remove(folder / "b");
    bake(false);
    CHECK_NOTHROW(requireWholeFolder(folder.path()));
}

}  // namespace
}  // namespace bake::test
