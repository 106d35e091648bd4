#include "common/tool.h"
#include "cones/add_cones.h"

namespace bake {
namespace {

void work(const ConeOptions& options, Run& run) {
    Document document = readDocument(options.input, options.reading, run.journal);
    addCones(document, options, run.journal, [&] { run.stopIfWarned(); });
    run.outputs.add(options.output, encodeGlb(document));
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(
        argc, argv,
        {"bake-visibility-cones", "Adds visibility cones, for ambient and specular occlusion, to a scene.",
         "hero.glb -o baked/hero.glb --space tangent"},
        bake::declareConeFlags, bake::work);
}
