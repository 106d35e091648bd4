#include "bake/occlusion/specular_table.h"
#include "common/texture_output.h"

namespace bake {
namespace {

struct Options {
    Path output;
    int size = 16;
    TextureOptions texture{PixelFormat::R8};
};

void declare(Flags& flags, Options& options) {
    flags.output("FILE", options.output, "The table, a 3D texture: .ktx2, .ktx or .dds.");
    flags.number("--size", "TEXELS", options.size, 2, 64, "The side of the table.");
    declareTextureFlags(flags, options.texture, {PixelFormat::R8, PixelFormat::R16f, PixelFormat::Astc});
    flags.check([&] { requireContainer(options.output, {".ktx2", ".ktx", ".dds"}, options.texture); });
}

void work(const Options& options, Run& run) {
    const std::vector<float> table = [&] {
        const Stage stage(run.journal, "fit");
        return fitSpecularOcclusionTable(options.size);
    }();
    writeTexture(run, options.output, {{options.size, options.size, options.size}, 1, {table}}, options.texture);
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"bake-specocc-lut", "Tabulates the share of a specular lobe that a visibility cone lets in.",
                          "-o specocc.ktx2"},
                         bake::declare, bake::work);
}
