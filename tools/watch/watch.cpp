#include "watch/watch.h"

#include <cstdio>

#include "bake/core/process.h"
#include "bake/live/live_project.h"
#include "bake/preview/viewer_page.h"
#include "common/console.h"
#include "watch/server.h"

namespace bake {

void watchProject(const WatchOptions& options, bool quiet) {
    // A fault in the project can be mended while it is watched, but a mistyped name cannot.
    readFile(options.project);
    const std::vector<ToolKeys> keys = askToolKeys(programFolder());

    Bulletin bulletin;
    const ViewerServer server(bulletin, liveViewerPage());
    std::printf("%s\n", server.address().c_str());
    std::fflush(stdout);
    if (!quiet) std::fputs("bake-preview: open that address in a browser; Ctrl-C stops watching\n", stderr);

    Console console("bake-preview");
    LiveProject project([&](Journal& journal) { return readRecipes(options, keys, journal); }, bulletin,
                        [&](const std::string& fault) { console.say("error", fault); });
    while (true) project.step();
}

}  // namespace bake
