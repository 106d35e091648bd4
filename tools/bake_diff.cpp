#include <cstdio>

#include "bake/pipeline/diff_report.h"
#include "common/tool.h"

namespace bake {
namespace {

struct Options {
    Path before, after, html, junit;
    float tolerance = 0.01f;
};

void declare(Flags& flags, Options& options) {
    flags.path("OLD", "", options.before, "A baked file or folder.").required();
    flags.path("NEW", "", options.after, "Another of the same kind.").required();
    flags.number("--tolerance", "SHARE", options.tolerance, 0.0f, 100.0f,
                 "The relative difference that is still alike. A block of texels may differ by 3 times this, and one "
                 "texel by 20 times.");
    flags.path("--html", "FILE", options.html, "Write a page with before, after and difference pictures.").written();
    flags.path("--junit", "FILE", options.junit, "Write the verdicts as JUnit XML.").written();
}

void work(const Options& options, Run& run) {
    const std::vector<FileComparison> files =
        compareBakes(options.before, options.after, options.tolerance, run.journal);
    for (const FileComparison& file : files) {
        if (!run.quiet || file.verdict != Verdict::Alike)
            std::fprintf(file.verdict == Verdict::Trouble ? stderr : stdout, "%s\n", lineOf(file).c_str());
        run.status = std::max(run.status, int(file.verdict));
    }
    if (!options.html.empty())
        run.outputs.add(options.html, htmlReport(files, concat(options.before, " against ", options.after)));
    if (!options.junit.empty()) run.outputs.add(options.junit, junitReport(files));
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"bake-diff",
                          "Compares what two bakes mean, not their bytes. It exits with 0 if they are alike, 1 if they "
                          "differ, and 2 on trouble.",
                          "golden baked --html diff.html", 2},
                         bake::declare, bake::work);
}
