#include "bake/export/gltf.h"

#include "bake/export/flat_light.h"
#include "bake/export/gltf_materials.h"
#include "bake/export/gltf_occlusion.h"
#include "bake/export/gltf_optimisers.h"
#include "bake/export/live_lights.h"
#include "bake/export/sky.h"
#include "bake/gltf/gltf.h"
#include "bake/gltf/repair.h"
#include "bake/image/equirect.h"
#include "bake/image/srgb.h"
#include "bake/scene/shapes.h"

namespace bake {
namespace {

constexpr const char* kLightmap = "MOZ_lightmap";

/// What is brighter than white keeps its hue.
Rgba8 encodeLight(Vec3 light, float white) { return srgbPixel(light / std::max(white, maxComponent(light))); }

struct Encoding8 {
    float white = 1;     ///< What the last of the 256 steps stands for.
    double error = 0;    ///< The mean, over texels, of the relative error.
    double clipped = 0;  ///< The share of texels that are brighter than white.
};

Encoding8 tryWhite(std::span<const Vec3> samples, float white, float dark) {
    const std::array<float, 256>& linear = srgbTable();
    Encoding8 encoding{white};
    for (const Vec3 light : samples) {
        const Rgba8 bytes = encodeLight(light, white);
        const Vec3 shown = Vec3{linear[bytes[0]], linear[bytes[1]], linear[bytes[2]]} * white;
        encoding.error += luminance(abs(shown - light)) / (luminance(light) + dark) / double(samples.size());
        if (maxComponent(light) > white) encoding.clipped += 1 / double(samples.size());
    }
    return encoding;
}

/// glTF's images have eight bits. A high white leaves few steps for the shadows, and a low one clips the wall behind a
/// lamp. This takes the one that loses least.
Encoding8 chooseWhite(std::span<const Vec3> samples) {
    // An eye that is used to the usual light tells little apart below this share of it.
    constexpr float kDarkShare = 0.1f;
    constexpr float kStep = 0.8f;
    const float usual = usualLuminance(samples);
    if (usual == 0) return {};
    float white = 0;
    for (const Vec3 light : samples) white = std::max(white, maxComponent(light));
    Encoding8 best = tryWhite(samples, white, kDarkShare * usual);
    while (white * kStep > usual) {
        white *= kStep;
        const Encoding8 tried = tryWhite(samples, white, kDarkShare * usual);
        if (tried.error < best.error) best = tried;
    }
    return best;
}

void addLightmaps(Document& document, const FlatLight& light, std::span<const int> materialPages, ExportOutput& output,
                  Journal& journal) {
    // Twice what an evenly lit level loses.
    constexpr double kTolerableError = 0.03;
    const Encoding8 encoding = chooseWhite(light.samples);
    std::vector<Json> references;
    for (const Image& page : light.pages) {
        const Rgba8Image image = mapPixels(page, [&](Vec3 texel) { return encodeLight(texel, encoding.white); });
        references.push_back(addAtlasTexture(document, image, concat("lightmap_", references.size())));
        references.back().at("intensity") = encoding.white;
    }
    Gltf& gltf = document.gltf();
    declareExtension(gltf, kLightmap);
    for (size_t index = 0; index < materialPages.size(); ++index) {
        if (materialPages[index] == kNoPage) continue;
        gltf.json.at("materials").at(index).at("extensions").at(kLightmap) = references[size_t(materialPages[index])];
    }

    const auto percent = [](double share) { return concat(std::round(share * 1000) / 10, "%"); };
    journal.count("lightmap_error", encoding.error);
    output.summary.push_back(concat("Lightmap: ", kLightmap, " in 8 bits, ", percent(encoding.error), " off; ",
                                    percent(encoding.clipped), " of it is clipped at ", encoding.white));
    output.summary.push_back(concat("Light keeps its units: view it at an exposure of about ",
                                    exposureFor(meteredLuminance(light.samples))));
    output.summary.push_back(concat("A viewer without ", kLightmap,
                                    " shows only the occlusion. One with it should leave "
                                    "the occlusion out, which the lightmap already holds"));
    if (encoding.error > kTolerableError) {
        journal.warn(concat("the lightmap spans more than the 8 bits of a glTF image hold, and is ",
                            percent(encoding.error), " off; the other targets keep its range"));
    }
}

/// Returns the page of each material.
std::vector<int> addOcclusion(Master& master, const AtlasLayout& layout, ExportOutput& output, Journal& journal) {
    std::vector<int> materialPages = splitMaterialsByPage(master, layout);
    const size_t ownMaps = addOcclusionTextures(master, layout, materialPages, journal);
    output.summary.emplace_back(hasCones(master.scene)
                                    ? "Occlusion: from the cones, as each material's occlusionTexture"
                                    : "Occlusion: none is baked, as the scene has no cones");
    if (ownMaps > 0)
        output.summary.push_back(concat("Materials whose own occlusion map now has the atlas's resolution: ", ownMaps));

    Document& document = master.document.value();
    nameFirstUvSet(document, materialPages);
    if (const size_t count = shrinkTiledUvSets(document, materialPages, layout.size); count > 0) {
        journal.warn(concat("materials with repeating textures that are animated or have variants: ", count,
                            "; an optimiser that quantises their coordinates will blur those of the lightmap"));
    }
    return materialPages;
}

void addBakedLight(Master& master, ExportOutput& output, Journal& journal) {
    applyLightmapPlaces(master);
    const AtlasLayout layout = lightmapLayoutOf(master, journal);
    const FlatLight light = flatLightmaps(master, layout, journal);
    const std::vector<int> materialPages = addOcclusion(master, layout, output, journal);
    addLightmaps(master.document.value(), light, materialPages, output, journal);
    const size_t removed = removeBakedLights(master, MixedLights::Baked);
    output.summary.push_back(concat("Lights: ", removed, " baked and removed, ", master.scene.lights.size(), " live"));
    std::ranges::move(lossesOfFlatLight(master.baked), std::back_inserter(output.summary));
}

/// glTF has no environment, so a sky alone becomes an unlit dome, exposed for a screen.
Document skyDome(const BakedCubemap& environment) {
    constexpr int kColumns = 64;
    constexpr float kRadius = 100;
    const float exposure = exposureFor(luminance(environment.sh[0]));
    Scene scene;
    scene.images.push_back(
        mapPixels(skyPanorama(environment), [&](Vec3 radiance) { return encodeLight(radiance, 1 / exposure); }));
    Surface dome = gridSurface(kColumns, kColumns / 2, [](Vec2 uv) { return equirectDirection(uv) * kRadius; });
    for (Triangle& triangle : dome.triangles) std::swap(triangle[1], triangle[2]);
    dome.normals.clear();
    Material material{.name = "sky", .metallic = 0, .unlit = true};
    material.baseColorTexture = {.image = 0, .wrapV = Wrap::Clamp};
    addSurface(scene, std::move(dome), material);
    return toDocument(scene);
}

}  // namespace

void exportGltf(Master& master, const ExportSettings&, ExportOutput& output, Journal& journal) {
    const BakedFolder& baked = master.baked;
    requireSceneOrSky(master);
    if (!master.document) {
        output.write("scene.glb", encodeGlb(skyDome(baked.environment.value())));
        output.summary.emplace_back("The sky is an unlit dome. It gives no light, as glTF has no environment");
        return;
    }
    if (baked.lightmap) {
        addBakedLight(master, output, journal);
    } else {
        output.summary.emplace_back("There is no lightmap, so every light stays live");
        if (hasCones(master.scene)) addOcclusion(master, layOutOcclusion(master, journal), output, journal);
    }
    if (baked.environment)
        output.summary.emplace_back("Not shown: the sky and its reflections; a viewer brings its own");
    if (baked.reflections) output.summary.emplace_back("Not shown: the local reflections");
    if (std::ranges::any_of(master.scene.surfaces, [](const Surface& surface) { return !surface.role.drawn; }))
        output.summary.emplace_back("A viewer may draw collision meshes, hidden nodes and further levels of detail");
    renormaliseVertices(*master.document);
    output.write("scene.glb", encodeGlb(*master.document));
}

}  // namespace bake
