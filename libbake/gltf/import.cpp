#include "bake/gltf/import.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "bake/core/process.h"
#include "bake/gltf/gltf.h"
#include "bake/gltf/images.h"
#include "bake/gltf/plugin/entry.h"
#include "bake/image/png_jpeg.h"

namespace bake {
namespace {

using Convert = decltype(&bakeConvertModel);

/// Sends the length of a JSON note, the note, and the .glb.
[[noreturn]] void runChild(Convert convert, const Path& path, const Path& root, int pipe) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    Journal journal;
    Bytes glb, message;
    Json note = Json::object();
    try {
        convert(path, root, journal, glb);
    } catch (const std::exception& error) {
        note.at("error") = error.what();
    }
    // Paths need not be UTF-8, so they travel as numbers.
    for (const Path& input : journal.inputs()) note.at("inputs").push(Json::arrayOf(asBytes(input.native())));
    note.at("warnings") = Json::arrayOf(journal.warnings());
    const std::string text = note.dump(false);
    appendValue(message, uint64_t{text.size()});
    appendBytes(message, asBytes(text));
    FILE* out = fdopen(pipe, "wb");
    for (const Bytes* part : {&message, &glb}) {
        if (!part->empty()) std::fwrite(part->data(), 1, part->size(), out);
    }
    _exit(std::fclose(out) == 0 ? 0 : 1);
}

}  // namespace

Bytes importAsGlb(const Path& path, const Path& root, Journal& journal) {
    const auto convert = reinterpret_cast<Convert>(findPluginSymbol("models", "bakeConvertModel"));
    std::array<int, 2> ends{-1, -1};
    const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
    if (child == 0) runChild(convert, path, root, ends[1]);
    close(ends[1]);
    const Bytes message = readToEnd(ends[0]);
    if (child < 0) throw Error("the importer cannot be started: the machine is out of processes or memory");
    int status = 0;
    waitpid(child, &status, 0);
    if (status != 0) throw Error("it is cut off or damaged, and stopped the importer; export it again, or as glTF");

    ByteReader reader(message);
    const Json note = Json::parse(asText(reader.take(reader.read<uint64_t>())));
    if (note.has("error")) throw Error(note["error"].text());
    for (const Json& input : note["inputs"].items()) {
        std::string name;
        for (const Json& letter : input.items()) name += char(letter.index());
        journal.noteInput(name);
    }
    for (const Json& warning : note["warnings"].items()) journal.warn(warning.text());
    return reader.readArray<uint8_t>(reader.remaining());
}

void dropMissingImages(Document& document) {
    Gltf& gltf = document.gltf();
    for (size_t index = 0; index < gltf.json["images"].size(); ++index) {
        if (gltf.json["images"][index].has("mimeType")) continue;
        const bool normals = std::ranges::any_of(gltf.json["materials"].items(), [&](const Json& material) {
            const Json& texture = material["normalTexture"]["index"];
            return !texture.null() && entryOf(gltf, "textures", texture)["source"].index() == index;
        });
        constexpr Rgba8 kFlatNormal{128, 128, 255, 255};
        const size_t view = addView(gltf, encodePng(Rgba8Image(1, 1, normals ? kFlatNormal : kMissingTexel)));
        gltf.json.at("images").at(index) =
            Json::object({{"name", "missing"}, {"mimeType", "image/png"}, {"bufferView", view}});
    }
}

}  // namespace bake
