#include "bake/format/pixel.h"
#include "bake/ibl/fgd.h"
#include "bake/image/image_file.h"
#include "common/texture_output.h"

namespace bake {
namespace {

struct Options {
    Path output;
    int size = 128;
    TextureOptions texture;
};

void declare(Flags& flags, Options& options) {
    flags.output("FILE", options.output,
                 "The table: .ktx2, .ktx, .dds, .exr, .png, or .h for a C array of half floats.");
    flags.number("--size", "TEXELS", options.size, 1, 4096, "The side of the table.");
    declareTextureFlags(flags, options.texture, {});
    flags.check([&] {
        requireContainer(options.output, {".ktx2", ".ktx", ".dds", ".exr", ".png", ".h"}, options.texture);
    });
}

std::string cHeader(const Image& table) {
    std::string text = concat(
        "/* Written by bake-fgd-lut. RGBA half floats; columns are n.v, rows are roughness, smoothest first. */\n"
        "#ifndef BAKE_FGD_LUT_H\n#define BAKE_FGD_LUT_H\n\n#include <stdint.h>\n\n#define BAKE_FGD_LUT_SIZE ",
        table.width, "\n\nstatic const uint16_t bake_fgd_lut[BAKE_FGD_LUT_SIZE * BAKE_FGD_LUT_SIZE * 4] = {\n");
    for (const Vec3& texel : table.pixels) {
        text +=
            concat(encodeHalf(texel.x), ',', encodeHalf(texel.y), ',', encodeHalf(texel.z), ',', encodeHalf(1), ",\n");
    }
    return text + "};\n\n#endif\n";
}

void work(const Options& options, Run& run) {
    const Image table = [&] {
        const Stage stage(run.journal, "integrate");
        return bakeFgdTable(options.size);
    }();
    const std::string extension = lowerExtension(options.output);
    if (extension == ".exr") return run.outputs.add(options.output, encodeExr(table));
    if (extension == ".h") return run.outputs.add(options.output, cHeader(table));
    if (extension == ".png") {
        const auto linearBytes = [](Vec3 v) {
            return Rgba8{encodeUnorm8(v.x), encodeUnorm8(v.y), encodeUnorm8(v.z), 255};
        };
        return run.outputs.add(options.output, encodePng(mapPixels(table, linearBytes)));
    }
    writeTexture(run, options.output, {{table.width, table.height}, 3, {asFloats(table.pixels)}}, options.texture);
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"bake-fgd-lut", "Tabulates how much light GGX and Charlie sheen reflect.", "-o fgd.ktx2"},
                         bake::declare, bake::work);
}
