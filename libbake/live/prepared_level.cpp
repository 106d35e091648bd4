#include "bake/live/prepared_level.h"

#include "bake/core/hash.h"
#include "bake/gltf/lightmap_places.h"
#include "bake/gltf/patch.h"
#include "bake/light/mixed.h"
#include "bake/roles/diagnosis.h"

namespace bake {
namespace {

/// Lamps and cameras decide which sides can be seen, so moving one may change the triangles or their texels.
/// Cones may split vertices, and a cone texture may bring coordinates that the atlas then keeps.
std::string shapeKeyOf(const Scene& scene, const std::string& sourceKey) {
    std::string parts = sourceKey;
    for (const Surface& surface : scene.surfaces) {
        const Role& role = surface.role;
        parts += contentHash(asBytes(surface.positions)) + contentHash(asBytes(surface.triangles));
        parts += contentHash(asBytes(role.needs)) + concat(role.texelShare, int(role.backUnseen), int(role.blocks));
        if (surface.uvs.size() > 1) parts += contentHash(asBytes(surface.uvs[1]));
    }
    return contentHash(asBytes(parts));
}

void layOut(const LevelRecipe& recipe, const PreparedLevel* earlier, PreparedLevel& level) {
    if (earlier != nullptr && earlier->shapeKey == level.shapeKey) {
        level.layout = earlier->layout;
        level.sites = earlier->sites;
        level.layoutWarnings = earlier->layoutWarnings;
        return;
    }
    Journal journal;
    level.layout = recipe.layOut(level.document, level.scene, journal);
    level.sites = std::make_shared<const std::vector<TileSites>>(chooseSites(level.scene, level.layout));
    diagnoseAtlas(level.scene, level.layout, journal);
    level.layoutWarnings = journal.warnings();
}

/// A lamp keeps the strength at which it was first traced, so that its layer stays valid. That strength is its own
/// luminance, since the rays that a tile gets go by the luminance of each light beside the others.
void whitenLamps(const PreparedLevel* earlier, PreparedLevel& level) {
    const bool sameLamps = earlier != nullptr && earlier->shapeKey == level.shapeKey;
    for (size_t index = 0; index < level.scene.lights.size(); ++index) {
        if (!level.own.alone[index]) continue;
        Vec3& intensity = level.scene.lights[index].intensity;
        const float own = luminance(intensity) > 0 ? luminance(intensity) : 1;
        intensity = sameLamps ? earlier->scene.lights[index].intensity : Vec3::all(own);
    }
}

}  // namespace

PreparedLevel prepareLevel(Document document, const LevelInputs& inputs, const PreparedLevel* earlier) {
    const LevelRecipe& recipe = inputs.recipe;
    Journal journal;
    PreparedLevel level{
        .document = std::move(document), .environment = inputs.environment, .sourceKey = inputs.sourceKey};
    addMissingNormals(level.document);
    level.scene = prepareForLightmap(level.document, recipe.preparation, journal);
    const Scene& scene = level.scene;
    level.shapeKey = shapeKeyOf(scene, level.sourceKey);

    const bool hasSky = level.environment != nullptr;
    if (hasSky) diagnoseSky(scene, *level.environment, "env-strength", journal);
    LightLayers layers = namingFile(recipe.scene, [&] { return assignLayers(scene, recipe.patterns, hasSky); });
    level.masksGoByStrength = layers.mixed.size() > kMaskChannels;
    fitShadowmask(scene, layers, journal);
    layOut(recipe, earlier, level);
    level.settings = recipe.settingsFor(level.layout.size);
    namingFile(recipe.scene, [&] {
        setLightmapUvs(level.document, scene, level.layout.uvs, level.layout.pages, level.layout.sharedMeshes);
        recordLayers(level.document, scene, layers);
    });

    // Trimming to a share cuts each dynamic layer by its own energy, so added layers would not add up to the bake's.
    level.own = giveOwnLayers(scene, layers, hasSky, level.settings.keep == 0);
    whitenLamps(earlier, level);
    level.signatures = signaturesOf(scene, level.own.layers, level.shapeKey, inputs.skyKey);
    level.warnings = journal.warnings();
    return level;
}

bool haveSameLayers(const PreparedLevel& first, const PreparedLevel& second) {
    const LightLayers& ours = first.own.layers;
    const LightLayers& theirs = second.own.layers;
    return ours.names == theirs.names && ours.ofLight == theirs.ofLight && ours.ofEnvironment == theirs.ofEnvironment &&
           std::ranges::equal(first.scene.lights, second.scene.lights, {}, &Light::intensity, &Light::intensity);
}

std::vector<bool> touchedSince(const PreparedLevel& level, std::span<const std::string> signatures) {
    std::vector<bool> touched(level.signatures.size(), true);
    if (signatures.size() != touched.size()) return touched;
    for (size_t layer = 0; layer < touched.size(); ++layer)
        touched[layer] = level.signatures[layer] != signatures[layer];
    return touched;
}

}  // namespace bake
