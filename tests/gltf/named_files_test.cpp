// The files that a scene names, and where they may lie.
#include "bake/gltf/images.h"
#include "bake/image/png_jpeg.h"
#include "support/gltf_edit.h"
#include "support/process.h"

namespace bake::test {
namespace {

TEST_CASE(
    "a file outside the scene's folder is named, one outside the root is refused, and an unused one is not read") {
    const TempFolder folder;
    const Path photo = writeFile(folder / "elsewhere/photo.png", encodePng(Rgba8Image(1, 1, {255, 0, 0, 255})));
    writeFile(folder / "elsewhere/far.mtl", "newmtl m\nKd 1 0 0\n");
    writeFile(folder / "game/level/near.mtl", "newmtl m\nmap_Kd link.png\n");
    std::filesystem::create_symlink(photo, folder / "game/level/link.png");
    const auto gltf = [&](const std::string& name, const std::string& materials) {
        return writeFile(folder / "game/level" / name,
                         concat(R"({"asset":{"version":"2.0"},"textures":[{"source":0}],)", materials,
                                R"("images":[{"uri":"../../elsewhere/photo.png"}]})"));
    };
    const auto obj = [&](const std::string& name, const char* library) {
        return writeFile(folder / "game/level" / name,
                         concat("mtllib ", library, "\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n"));
    };
    const std::pair<Path, const char*> cases[] = {
        {gltf("a.gltf", R"("materials":[{"emissiveTexture":{"index":0}}],)"), "photo.png"},
        {obj("b.obj", "../../elsewhere/far.mtl"), "far.mtl"},
        {obj("c.obj", "near.mtl"), "link.png"}};
    for (const auto& entry : cases) {
        INFO(entry.first);
        Journal plain, inside, outside;
        readDocument(entry.first, plain);
        CHECK_THAT(plain.warnings().at(0), Contains(entry.second) && Contains("outside"));
        readDocument(entry.first, {folder.path()}, inside);
        CHECK(inside.warnings().empty());
        CHECK_THAT(errorOf([&] { readDocument(entry.first, {folder / "game"}, outside); }),
                   Contains(entry.second) && Contains("root"));
    }
    Journal journal;
    const Document unused = readDocument(gltf("d.gltf", ""), {folder / "game"}, journal);
    CHECK(journal.inputs().size() == 1);
    CHECK(decodePngOrJpeg(imageFileOf(unused, 0)).pixels[0] == kMissingTexel);
}

}  // namespace
}  // namespace bake::test
