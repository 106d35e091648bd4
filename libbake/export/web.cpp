#include "bake/export/web.h"

#include "bake/export/device.h"
#include "bake/export/flat_light.h"
#include "bake/export/gltf_materials.h"
#include "bake/export/gltf_occlusion.h"
#include "bake/export/live_lights.h"
#include "bake/export/web_materials.h"
#include "bake/export/web_module.h"
#include "bake/gltf/gltf.h"
#include "bake/gltf/masked_lights.h"
#include "bake/gltf/repair.h"
#include "bake/scene/punctual.h"

namespace bake {
namespace {

constexpr int kSettingsVersion = 2;

/// 0 is the static one.
size_t layerNamed(const BakedFolder& baked, const std::string& name) {
    const std::vector<std::string> names = lightNamesOf(baked);
    const auto found = std::ranges::find(names, name);
    return found == names.end() ? 0 : 1 + size_t(found - names.begin());
}

/// From the scene's own coordinates to the file's.
Vec3 inFileWorld(const Scene& scene, Vec3 point) {
    return point + Vec3{float(scene.origin[0]), float(scene.origin[1]), float(scene.origin[2])};
}

/// As bake_punctual() takes it.
Json drawnLightJson(const Scene& scene, const Light& light, size_t layer) {
    const PunctualLight punctual(light);
    const bool far = light.type == LightType::Directional;
    const Vec3 place = far ? -light.direction : inFileWorld(scene, light.position);
    const Vec3 axis = light.direction * punctual.coneScale;
    return Json::object({{"layer", layer},
                         {"place", Json::array({place.x, place.y, place.z, far ? 0 : 1})},
                         {"cone", Json::array({axis.x, axis.y, axis.z, punctual.coneOffset})},
                         {"intensity", light.intensity},
                         {"inverse_range", far ? 0 : 1 / light.range}});
}

/// The lights that the adapter's own shader draws: the mixed ones, since an engine's know no shadowmask. With no baked
/// light, it is the sun that was taken out of the sky.
Json drawnLightsJson(const Master& master) {
    const BakedFolder& baked = master.baked;
    const Scene& scene = master.scene;
    Json lights = Json::array();
    const bool skyAlone = baked.environment && !baked.lightmap && baked.bestProbes() == nullptr;
    if (skyAlone && baked.environment->sunIlluminance != Vec3{}) {
        const Light sun{.type = LightType::Directional,
                        .direction = -normalize(baked.environment->sunDirection),
                        .intensity = baked.environment->sunIlluminance};
        lights.push(drawnLightJson(scene, sun, 0));
    }
    if (baked.shadowmasks.empty()) return lights;
    const auto masks = readMaskedLights(master.document.value(), scene);
    for (const Light& light : scene.lights) {
        const auto found = masks.find(light.node);
        if (found == masks.end()) continue;
        const auto& [channel, reach] = found->second;
        Json entry = drawnLightJson(scene, light, layerNamed(baked, scene.nodes[light.node].layer));
        entry.at("channel") = channel;
        if (!reach.empty())
            entry.at("box") = Json::array({inFileWorld(scene, reach.low), inFileWorld(scene, reach.high)});
        lights.push(std::move(entry));
    }
    return lights;
}

void addOcclusion(Master& master, const AtlasLayout& layout, std::span<const int> materialPages, ExportOutput& output,
                  Journal& journal) {
    if (!hasCones(master.scene)) return;
    addOcclusionTextures(master, layout, materialPages, journal);
    output.summary.emplace_back("Occlusion: from the cones, as each material's occlusionTexture, without their axes");
}

/// Returns the irradiance / pi to expose for.
float prepareLightmappedScene(Master& master, ExportOutput& output, Journal& journal) {
    applyLightmapPlaces(master);
    const AtlasLayout layout = lightmapLayoutOf(master, journal);
    const float usual = meteredLuminance(flatLightmaps(master, layout, journal).samples);
    const std::vector<int> materialPages = splitMaterialsByPage(master, layout);
    addOcclusion(master, layout, materialPages, output, journal);
    markMaterialsForWeb(master, materialPages);
    const size_t removed = removeBakedLights(master, MixedLights::Baked);
    output.summary.push_back(concat("Lights: ", removed, " baked and removed, ", master.scene.lights.size(), " live"));
    return usual;
}

void prepareSkyLitScene(Master& master, ExportOutput& output, Journal& journal) {
    if (hasCones(master.scene)) {
        const AtlasLayout layout = layOutOcclusion(master, journal);
        addOcclusion(master, layout, splitMaterialsByPage(master, layout), output, journal);
    }
    markMaterialsForWeb(master, {});
    output.summary.emplace_back("There is no lightmap, so every light stays live");
}

/// Leaves out what the adapters do not draw, and says so.
void trimForWeb(BakedFolder& baked, ExportOutput& output) {
    if (baked.sheen) output.summary.emplace_back("Not shown: sheen.ktx2; cloth reflects the diffuse light");
    if (!baked.shadowmasks.empty())
        output.summary.emplace_back("Not shown: the shadows that moving things would cast from mixed lights");
    if (baked.bestProbes() != nullptr)
        output.summary.emplace_back("Not shown: light volumes; a mesh with no lightmap is lit as one ball");
    baked.sheen.reset();
    baked.specularOcclusion.reset();
    addMissingFgd(baked);
}

void writeModule(const WebEngine& engine, ExportOutput& output) {
    std::map<std::string, std::string> files = webModuleFiles(engine.name + ".js");
    files.merge(webModuleFiles("index.js"));
    for (const auto& [name, text] : files) output.write("bake/" + name, asBytes(text));
    output.write("example.html", asBytes(webFile(concat("examples/", engine.name, ".html"))));
    output.write("example.js", asBytes(webFile(concat("examples/", engine.name, ".js"))));
    output.write("example.css", asBytes(webFile("examples/example.css")));
    output.write("switches.js", asBytes(webFile("examples/switches.js")));
    output.summary.push_back(
        concat("To see it, run `npm install --prefix . ", engine.packages, "` there, and serve example.html"));
}

}  // namespace

void exportForWeb(const WebEngine& engine, Master& master, const ExportSettings& settings, ExportOutput& output,
                  Journal& journal) {
    requireSceneOrSky(master);
    trimForWeb(master.baked, output);
    // Desktop browsers have neither ASTC nor ETC2.
    writeDeviceLighting(master, settings.textures.value_or(TextureFamily::Plain), output, journal);

    const Json lights = drawnLightsJson(master);
    float usual = master.baked.environment ? luminance(master.baked.environment->average()) : 0;
    if (master.baked.lightmap) {
        usual = prepareLightmappedScene(master, output, journal);
    } else if (master.document) {
        prepareSkyLitScene(master, output, journal);
    }
    const Json file =
        Json::object({{"format_version", kSettingsVersion}, {"exposure", exposureFor(usual)}, {"lights", lights}});
    output.write("lighting.json", asBytes(file.dump()));
    // A sky alone gets an empty scene, so that the same code loads it.
    if (!master.document) master.document = toDocument(Scene());
    renormaliseVertices(*master.document);
    output.write("scene.glb", encodeGlb(*master.document));
    writeModule(engine, output);
}

}  // namespace bake
