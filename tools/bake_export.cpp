#include "bake/export/babylon.h"
#include "bake/export/device.h"
#include "bake/export/filament.h"
#include "bake/export/gltf.h"
#include "bake/export/godot.h"
#include "bake/export/three.h"
#include "common/tool.h"

namespace bake {
namespace {

namespace fs = std::filesystem;

struct Target {
    const char* name;
    ExportTarget run;
    bool takesTextures;  ///< Whether --textures means anything to it.
};

const std::vector<Target> kTargets = {
    {"device", exportDevice, true},   {"gltf", exportGltf, false},         {"three", exportThree, true},
    {"babylon", exportBabylon, true}, {"filament", exportFilament, false}, {"godot", exportGodot, false},
};

struct Options {
    Path input, output;
    size_t target = 0;
    ExportSettings settings;
};

void declare(Flags& flags, Options& options) {
    flags.path("BAKED", "", options.input, "A baked folder, or any part of one.").required();
    flags.output("DIR", options.output, "The folder for what the game ships.");
    std::vector<std::pair<std::string, size_t>> targets;
    for (const Target& target : kTargets) targets.emplace_back(target.name, targets.size());
    flags.choice("--target", options.target, targets, "What will read the export.").byDefault("").required();
    flags
        .choice("--textures", options.settings.textures,
                {{"astc", TextureFamily::Astc}, {"etc2", TextureFamily::Etc2}, {"plain", TextureFamily::Plain}},
                "How textures are compressed. astc needs ASTC LDR; etc2 and plain need only ES 3.0.")
        .byDefault("astc for device, and plain for the web");
    flags.number("--skybox-blur", "ROUGHNESS", options.settings.skyboxBlur, 0, 1,
                 "For filament: blurs the skybox, as cmgen's --extract-blur does.");
    flags.check([&] {
        const Target& target = kTargets[options.target];
        if (options.settings.textures && !target.takesTextures)
            throw Error("--textures has no meaning for --target ", target.name);
        if (options.settings.skyboxBlur > 0 && target.run != exportFilament)
            throw Error("--skybox-blur has no meaning for --target ", target.name);
        std::error_code ignored;
        if (fs::equivalent(options.input, options.output, ignored))
            throw Error("-o is the baked folder, which is the master copy; give the export a folder of its own");
    });
}

/// An export's scene.glb would replace the master's, whose lightmap would then fit nothing.
void requireNoBakeIn(const Path& folder) {
    for (const char* name : {"receivers.json", "env.json"}) {
        if (fs::exists(folder / name))
            throw Error(folder.string(), ": holds a bake; give the export a folder of its own");
    }
}

/// The pages of an earlier export that this one does not have.
void retireEarlierPages(Run& run, const Path& folder) {
    for (size_t page = 0; fs::exists(folder / devicePageFile(page)); ++page)
        run.outputs.retire(folder / devicePageFile(page));
}

void work(const Options& options, Run& run) {
    requireNoBakeIn(options.output);
    Master master = readMaster(options.input, run.journal);
    ExportSettings settings = options.settings;
    // The last "." makes a trailing slash harmless.
    settings.name = (fs::absolute(options.output) / ".").lexically_normal().parent_path().filename().string();
    ExportOutput output{[&](const std::string& name, ByteSpan bytes) {
        run.outputs.add(options.output / name, bytes);
        if (name == kDeviceLightingFile)
            run.retireEarlier = [&run, folder = options.output] { retireEarlierPages(run, folder); };
    }};
    namingFile(options.input, [&] { kTargets[options.target].run(master, settings, output, run.journal); });
    run.summary = std::move(output.summary);
}

}  // namespace
}  // namespace bake

int main(int argc, char** argv) {
    return bake::runTool(
        argc, argv,
        {"bake-export", "Turns a baked folder into what one kind of game ships.", "baked -o shipped --target device"},
        bake::declare, bake::work);
}
