// OBJ files and their material libraries.
#include "bake/image/png_jpeg.h"
#include "bake/scene/surface_point.h"
#include "support/gltf_edit.h"
#include "support/process.h"

namespace bake::test {
namespace {

TEST_CASE("OBJ and MTL are read with their textures, however they were saved") {
    const TempFolder folder;
    Rgba8Image picture(1, 2, {255, 0, 0, 255});
    picture.at(0, 1) = {0, 0, 255, 255};
    writeFile(folder / "maps/Wood.PNG", encodePng(picture));
    const auto objects =
        savedVariants("mtllib Room.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.5 0.75\nusemtl wood\nf 1/1 2/1 3/1\n");
    const auto materials = savedVariants("newmtl wood\nKd 0.8 0.8 0.8\nKe 3 2 1\nmap_Kd maps\\wood.png\n");
    for (size_t i = 0; i < objects.size(); ++i) {
        writeFile(folder / "room.mtl", materials[i]);
        Journal journal;
        const Scene scene = readScene(writeFile(folder / "room.obj", objects[i]), Images::All, journal);
        CHECK(cornersOf(scene) == std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
        CHECK(baseColorAt(scene, {0, 0}).xyz() == Vec3{1, 0, 0});
        CHECK(relativeError(emissionAt(scene, {0, 0}), {3, 2, 1}) < 1e-6);
        CHECK(journal.inputs().size() == 3);
    }
}

TEST_CASE("OBJ and MTL are read as people write them") {
    const TempFolder folder;
    Rgba8Image stripes(4, 1, {0, 0, 0, 255});
    stripes.at(2, 0) = {255, 255, 255, 255};
    writeFile(folder / "two words.png", encodePng(stripes));
    writeFile(folder / "green.png", encodePng(Rgba8Image(1, 1, {0, 255, 0, 255})));
    writeFile(folder / "haze.png", encodePng(Rgba8Image(1, 1, {51, 51, 51, 255})));
    writeFile(folder / "other.mtl", "newmtl unused\nmap_Kd nowhere.png\n");
    const Path file = writeFile(folder / "a.obj",
                                "v 0 0 0\n\tv 1 0 0 # east\n v 0 1 \\\n 0\nvt 0.125 0.5\nusemtl Material #25 \n"
                                "  f 1/1 2/1 3/1\nmtllib other.mtl \"a.mtl\"\n");
    std::vector<std::string> warnings;
    const auto with = [&](const std::string& lines) {
        writeFile(folder / "a.mtl", lines.empty() ? "#" : "newmtl Material #25\n" + lines);
        Journal journal;
        Scene scene = readScene(file, Images::All, journal);
        warnings = journal.warnings();
        return scene;
    };
    const Scene plain = with("  Kd 0.25\n");
    CHECK(cornersOf(plain) == std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
    CHECK(baseColorAt(plain, {0, 0}) == Vec4{0.25f, 0.25f, 0.25f, 1});
    CHECK(warnings.empty());
    for (const char* map :
         {"-s 5 1 1 two words.png ", "-o 0.5 \"two words.png\"", "-blendu on -s 3 -o 0.25 0 two words.png # stripes"})
        CHECK(relativeError(emissionAt(with(concat("Ke 2 2 2\nmap_Ke ", map)), {0, 0}), Vec3::all(2)) < 1e-4);

    const Scene cut = with("map_Kd green.png\nmap_d two words.png");
    CHECK(baseColorAt(cut, {0, 0}) == Vec4{0, 1, 0, 0});
    CHECK(cut.materials[0].alphaMode == AlphaMode::Mask);
    const Scene hazy = with("Kd 1 0 0\nmap_d haze.png\nmap_Pm haze.png");
    CHECK(baseColorAt(hazy, {0, 0}).xyz() == Vec3{1, 0, 0});
    CHECK(baseColorAt(hazy, {0, 0}).w == Approx(0.2));
    CHECK(hazy.materials[0].alphaMode == AlphaMode::Blend);
    CHECK(hazy.images.at(size_t(hazy.materials[0].metallicRoughnessTexture.image)).pixels[0] ==
          Rgba8{255, 255, 51, 255});

    CHECK(baseColorAt(with("map_Kd gone.png"), {0, 0}).x == Approx(0.5).margin(0.005));
    CHECK_THAT(warnings.at(0), Contains("gone.png"));
    with("");
    CHECK_THAT(warnings.at(0), Contains("Material #25"));
}

}  // namespace
}  // namespace bake::test
