#include "bake/pipeline/further_pages.h"

#include "bake/format/lightmap_pages.h"
#include "bake/pipeline/find_files.h"

namespace bake {

namespace fs = std::filesystem;

size_t pageCountIn(const Path& folder) try {
    return size_t(parseAtlasFacts(asText(readFile(folder / "lightmap.json"))).pageCount);
} catch (const Error&) {
    return 0;
}

std::vector<Path> furtherPageFiles(const Path& folder) {
    std::vector<Path> files;
    const size_t count = pageCountIn(folder);
    for (size_t page = 1; page < count; ++page) {
        for (const char* name : kPageFiles) files.push_back(folder / pagePrefix(page) / name);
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
            fs::remove(folder / pagePrefix(page), notEmpty);
        }
    }
}

}  // namespace bake
