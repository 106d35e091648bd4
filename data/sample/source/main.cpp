#include "bake/gltf/document.h"
#include "bake/image/exr.h"
#include "common/tool.h"
#include "sample.h"

int main(int argc, char** argv) {
    bake::Path folder;
    return bake::runTool(
        argc, argv, {"make-sample", "Writes the sample's room and sky.", "-o data/sample"},
        [&](bake::Flags& flags) { flags.output("DIR", folder, "The folder for room.glb and sky.exr."); },
        [&](bake::Run& run) {
            const bake::Scene room = bake::sample::room();
            bake::Document document = bake::toDocument(room);
            bake::sample::rollBall(document, uint32_t(room.nodes.size() - 1));
            run.outputs.add(folder / "room.glb", bake::encodeGlb(document));
            run.outputs.add(folder / "sky.exr", bake::encodeExr(bake::sample::sky(), bake::ExrPacking::Deflate));
        });
}
