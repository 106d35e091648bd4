// Beside each folder that a release baked, NAME.json holds what that release's own code made of it. Nothing is baked
// here, so better light never fails these tests; a new meaning for a stored byte does.
#include "compatibility/folder_values.h"
#include "compatibility/releases.h"

namespace bake::test {
namespace {

/// Room for another order of summation, and far below one step of any 8-bit or 16-bit format.
constexpr double kTolerance = 2e-5;

void checkList(const Json& got, const Json& wanted) {
    REQUIRE(got.kind() == Json::Kind::Array);
    REQUIRE(got.size() == wanted.size());
    for (size_t i = 0; i < wanted.size(); ++i) {
        if (wanted[i].kind() == Json::Kind::String) {
            CHECK(got[i].text() == wanted[i].text());
        } else {
            CHECK(got[i].number() == Approx(wanted[i].number()).epsilon(kTolerance).margin(kTolerance));
        }
    }
}

TEST_CASE("each folder that a release baked loads to the values that it had then") {
    for (const Path& file : frozenFiles("folders", ".json")) {
        const Json wanted = Json::parse(readText(file));
        const Json got = valuesOf(Path(file).replace_extension());
        for (const JsonMember& list : wanted.members()) {
            INFO(list.key << " in " << file);
            checkList(got[list.key], list.value);
        }
    }
}

TEST_CASE("each folder that a release baked opens whole in the tools, with no warning") {
    const TempFolder scratch;
    for (const Path& file : frozenFiles("folders", ".json")) {
        const Path folder = Path(file).replace_extension();
        INFO(folder);
        succeeded(runTool({"bake-diff", folder, folder}));
        const Outcome page = runTool({"bake-preview", folder, "-o", scratch / "view.html", "--quiet"});
        succeeded(page);
        CHECK(page.err.empty());
    }
}

// Run by name, once, by the release that wrote the folders.
TEST_CASE("freeze the values of new folders", "[.]") {
    for (const Path& folders : frozen("folders")) {
        for (const Path& folder : std::filesystem::directory_iterator(folders)) {
            const Path file = concat(folder, ".json");
            if (is_directory(folder) && !exists(file)) writeFile(file, valuesOf(folder).dump());
        }
    }
}

}  // namespace
}  // namespace bake::test
