#include "bake/export/godot.h"

#include "bake/core/names.h"
#include "bake/export/flat_light.h"
#include "bake/export/gltf_materials.h"
#include "bake/export/gltf_occlusion.h"
#include "bake/export/godot_matte.h"
#include "bake/export/godot_nodes.h"
#include "bake/export/godot_scene.h"
#include "bake/export/live_lights.h"
#include "bake/export/sky.h"
#include "bake/export/spill.h"
#include "bake/image/equirect.h"
#include "bake/image/exr.h"

namespace bake {

std::string_view godotFile(std::string_view name);

namespace {

/// Godot keeps these pictures as half floats.
constexpr float kLargestHalf = 65504;

/// A scene in Godot's text form, whose resources must all come before its nodes.
struct Level {
    std::string resources;
    int resourceCount = 0;
    std::string rootProperties;
    std::string nodes;

    /// Returns the reference to it. The path is relative, so the folder may lie anywhere in a project.
    std::string addFile(const std::string& path, const char* type) {
        resources += concat("[ext_resource path=\"", path, "\" type=\"", type, "\" id=", ++resourceCount, "]\n");
        return concat("ExtResource( ", resourceCount, " )");
    }
};

/// The start of an .import file. The editor records there where it has put its own copy, and a new export replaces that
/// record. So it names a copy that is missing: otherwise a file that has not changed would never be imported again.
std::string importHeading(const char* importer, const char* type) {
    return concat("[remap]\n\nimporter=\"", importer, "\"\ntype=\"", type,
                  "\"\npath=\"res://.import/not_yet_imported\"\n\n[params]\n\n");
}

/// With the import settings that keep it linear and uncompressed, even once the editor sees it used in 3D.
std::string addPicture(Level& level, const std::string& name, const Image& image, bool mips, ExportOutput& output) {
    output.write(name, encodeExr(image, ExrPacking::Deflate));
    const std::string settings =
        concat(importHeading("texture", "StreamTexture"),
               "compress/mode=3\nflags/repeat=0\nflags/filter=true\nflags/mipmaps=", mips ? "true" : "false",
               "\nflags/srgb=0\nprocess/fix_alpha_border=false\ndetect_3d=false\n");
    output.write(name + ".import", asBytes(settings));
    return level.addFile(name, "Texture");
}

void addLightmaps(Level& level, const FlatLight& light, float exposure, ExportOutput& output) {
    std::string list;
    for (size_t page = 0; page < light.pages.size(); ++page) {
        const Image exposed =
            mapPixels(light.pages[page], [&](Vec3 texel) { return min(texel * exposure, Vec3::all(kLargestHalf)); });
        list +=
            concat(page == 0 ? "" : ", ", addPicture(level, concat("lightmap_", page, ".exr"), exposed, false, output));
    }
    level.rootProperties += concat("lightmaps = [ ", list, " ]\n");
}

void addScene(Level& level, Master& master, GodotMaterials materials, float exposure, ExportOutput& output,
              Journal& journal) {
    // Compressed coordinates are half floats, which miss a texel of a large atlas. The materials stay in the scene, so
    // that a new export replaces them.
    const std::string settings =
        importHeading("scene", "PackedScene") + "materials/storage=0\nmeshes/compress=false\nmeshes/light_baking=0\n";
    const Json table = adaptSceneToGodot(master, std::move(materials), exposure, journal);
    removeAllLights(master.document.value());
    output.write("scene.glb", encodeGlb(*master.document));
    output.write("scene.glb.import", asBytes(settings));
    output.write("baked_light.gd", asBytes(godotFile("baked_light.gd")));
    level.rootProperties = concat("script = ", level.addFile("baked_light.gd", "Script"), '\n', level.rootProperties,
                                  "materials = ", table.dump(false), '\n');
    level.nodes = concat("\n[node name=\"Scene\" parent=\".\" instance=", level.addFile("scene.glb", "PackedScene"),
                         "]\n", level.nodes);
}

/// Godot's panorama starts at -Z, a quarter of a turn after ours.
Image panoramaOf(const CubeMap& sky) {
    constexpr int kLeastSide = 16;
    Image image = equirectFromCube(sky, 4 * std::max(sky.size, kLeastSide));
    for (auto row = image.pixels.begin(); row != image.pixels.end(); row += image.width)
        std::rotate(row, row + image.width / 4, row + image.width);
    return image;
}

/// Call it last: these are the scene's own resources, and follow those in files.
void addEnvironment(Level& level, const BakedFolder& baked, float exposure, ExportOutput& output) {
    level.nodes +=
        "\n[node name=\"Environment\" type=\"WorldEnvironment\" parent=\".\"]\nenvironment = SubResource( 1 )\n";
    const std::string heading = "\n[sub_resource type=\"Environment\" id=1]\n";
    if (!baked.environment) {
        // Black, or the project's own sky would be reflected in everything.
        level.resources += heading + "background_mode = 1\n";
        return;
    }
    CubeMap sky = sharpSky(*baked.environment);
    for (Vec3& texel : sky.texels) texel = texel * exposure;
    const float scale = scaleToSpill(sky, kLargestHalf);
    for (Vec3& texel : sky.texels) texel = texel / scale;
    spillExcess(sky, kLargestHalf);
    const std::string panorama = addPicture(level, "sky.exr", panoramaOf(sky), true, output);
    level.resources += concat(
        "\n[sub_resource type=\"PanoramaSky\" id=2]\npanorama = ", panorama, '\n', heading,
        "background_mode = 2\nbackground_sky = SubResource( 2 )\nbackground_energy = ", Json(scale).dump(false), '\n');
}

/// Irradiance / pi in the open, for a bake that has no lightmap to measure.
float openLightOf(const Master& master) {
    float light = master.baked.environment ? luminance(master.baked.environment->average()) : 0;
    for (const Light& lamp : master.scene.lights) {
        if (lamp.type == LightType::Directional) light += luminance(lamp.intensity) / (4 * kPi);
    }
    return light;
}

void tellOfMatteMaterials(const std::vector<bool>& matte, ExportOutput& output) {
    const auto count = std::ranges::count(matte, true);
    if (count == 0) return;
    output.summary.push_back(concat("Materials that are drawn matte, as they see little or no sky: ", count,
                                    "; bake local reflections to keep their gloss"));
}

}  // namespace

void exportGodot(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal) {
    const BakedFolder& baked = master.baked;
    requireSceneOrSky(master);
    Level level;
    float exposure = exposureFor(openLightOf(master));
    GodotMaterials materials;
    if (baked.lightmap) {
        applyLightmapPlaces(master);
        const AtlasLayout layout = lightmapLayoutOf(master, journal);
        const FlatLight light = flatLightmaps(master, layout, journal);
        exposure = exposureFor(meteredLuminance(light.samples));
        addLightmaps(level, light, exposure, output);
        materials.pages = splitMaterialsByPage(master, layout);
        flattenAgain(master, Images::None, journal);
        materials.matte = chooseMatteMaterials(master, layout, light);
        tellOfMatteMaterials(materials.matte, output);
        const size_t removed = removeBakedLights(master, MixedLights::Baked);
        output.summary.push_back(
            concat("Lights: ", removed, " baked and removed, ", master.scene.lights.size(), " live"));
    } else if (hasCones(master.scene)) {
        const AtlasLayout layout = layOutOcclusion(master, journal);
        addOcclusionTextures(master, layout, splitMaterialsByPage(master, layout), journal);
        output.summary.emplace_back("Occlusion: from the cones. There is no lightmap, so every light stays live");
    }
    level.nodes = godotLightNodes(master, exposure, journal) + godotProbeNodes(master);
    if (master.document) addScene(level, master, std::move(materials), exposure, output, journal);
    addEnvironment(level, baked, exposure, output);
    const std::string text =
        concat("[gd_scene format=2]\n\n", level.resources, "\n[node name=\"", safeName(settings.name),
               "\" type=\"Spatial\"]\n", level.rootProperties, level.nodes);
    output.write("level.tscn", asBytes(text));

    journal.count("exposure", exposure);
    output.summary.push_back(concat("Open level.tscn in Godot 3, with GLES3. All light is multiplied by ", exposure));
    std::ranges::move(lossesOfFlatLight(baked), std::back_inserter(output.summary));
    if (master.document)
        output.summary.emplace_back(
            "Not shown: specular occlusion, and what extensions add to materials, such as sheen");
}

}  // namespace bake
