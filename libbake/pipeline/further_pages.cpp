#include "bake/pipeline/further_pages.h"

#include "bake/format/lightmap_pages.h"
#include "bake/pipeline/find_files.h"

namespace bake {

namespace fs = std::filesystem;

namespace {

AtlasFacts factsIn(const Path& folder) try {
    return parseAtlasFacts(asText(readFile(folder / "lightmap.json")));
} catch (const Error&) {
    return {.pageCount = 0};
}

}  // namespace

size_t pageCountIn(const Path& folder) { return size_t(factsIn(folder).pageCount); }

std::vector<Path> furtherPageFiles(const Path& folder) {
    std::vector<Path> files;
    const AtlasFacts facts = factsIn(folder);
    for (size_t page = 0; page < size_t(facts.pageCount); ++page) {
        std::vector<const char*> names;
        if (page > 0) names.assign(kPageFiles.begin(), kPageFiles.end());
        if (facts.directional) names.insert(names.end(), {"direction.ktx2", "direction.bin"});
        if (facts.shadowmask) names.push_back("shadowmask.ktx2");
        for (const char* name : names) files.push_back(folder / pagePrefix(page) / name);
    }
    return files;
}

void removeOrphanedPages(const Path& output) {
    for (const Path& found : expandGlob(output, "**/" + pagePrefix(1) + "lightmap.json")) {
        const Path folder = (output / found).parent_path().parent_path().parent_path();
        // An asset that happens to be baked to "pages/1" has a scene.
        if (fs::exists(folder / "lightmap.json") || fs::exists(folder / pagePrefix(1) / "scene.glb")) continue;
        std::error_code notEmpty;
        for (size_t page = 1; fs::exists(folder / pagePrefix(page)); ++page) {
            for (const char* name : kPageFiles) fs::remove(folder / pagePrefix(page) / name, notEmpty);
            for (const char* name : kOptionalPageFiles) fs::remove(folder / pagePrefix(page) / name, notEmpty);
            fs::remove(folder / pagePrefix(page), notEmpty);
        }
    }
}

}  // namespace bake
