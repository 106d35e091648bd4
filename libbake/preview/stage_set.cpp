#include "bake/preview/stage_set.h"

#include "bake/export/master.h"
#include "bake/export/unpack.h"
#include "bake/gltf/extensions.h"
#include "bake/gltf/flatten.h"
#include "bake/gltf/lightmap_places.h"
#include "bake/gltf/masked_lights.h"
#include "bake/gltf/patch.h"
#include "bake/image/image_file.h"
#include "bake/preview/texture_places.h"
#include "bake/roles/roles.h"
#include "bake/scene/shapes.h"

namespace bake {
namespace {

constexpr uint32_t kNoNode = UINT32_MAX;

int indexOf(const StageSet& set, const std::string& layer) {
    const std::vector<std::string> names = layer.empty() ? std::vector<std::string>() : set.lightNames();
    const auto found = std::ranges::find(names, layer);
    return found == names.end() ? -1 : int(found - names.begin());
}

void addSphereGrid(StageSet& set) {
    for (int i = 0; i < 21; ++i) {
        const int row = i / 7;
        Material material{.baseColor = row == 0   ? Vec4{0.95f, 0.95f, 0.95f, 1}
                                       : row == 1 ? Vec4{1, 0.77f, 0.34f, 1}
                                                  : Vec4{0.6f, 0.1f, 0.08f, 1}};
        material.metallic = row < 2 ? 1 : 0;
        material.roughness = float(i % 7) / 6;
        addSurface(set.scene, sphere({float(i % 7 - 3), float(1 - row), 0}, 0.44f, 24), material);
    }
    set.sphereGrid = true;
    addMissingFgd(set.baked);
}

/// Optimisers drop a set of coordinates that no material names, or keep it in a sixteenth of its range.
void warnOfLostLightmapUvs(const Gltf& gltf, const Scene& scene, Journal& journal) {
    constexpr float kSqueezed = 0.0626f;
    bool lost = false;
    float reach = 0;
    for (const Surface& surface : scene.surfaces) {
        if (!scene.isBaked(surface) || !surface.role.drawn) continue;
        lost |= lightmapUvs(scene, surface).empty();
        for (const Vec2 uv : lightmapUvs(scene, surface)) reach = std::max({reach, uv.x, uv.y});
    }
    const bool packed = gltf.json["extensionsUsed"].dump(false).find("KHR_mesh_quantization") != std::string::npos;
    if (!lost && !(packed && reach < kSqueezed)) return;
    journal.warn(concat(gltf.source, ": its TEXCOORD_1 is ", lost ? "missing" : "squeezed into a corner",
                        ", so the lightmap does not show; run optimisers before the bake, not after"));
}

void warnOfWhatIsNotShown(const Gltf& gltf, const StageSet& set, Journal& journal) {
    warnOfUndrawnExtensions(gltf, journal);
    if (set.baked.lightmap) warnOfLostLightmapUvs(gltf, set.scene, journal);
    for (const Material& material : set.scene.materials) {
        if (!TexturePlaces(material).complete())
            journal.warn(concat(gltf.source, ": the textures of '", material.name,
                                "' use more sets of coordinates than the two that are drawn"));
    }
}

StageSet readLighting(const Path& folder, const FileSource& files, Journal& journal) {
    if (!isDeviceExport(folder)) return {readBakedFolder(folder, journal)};
    StageSet set;
    setExport(set, namingFile(folder, [&] { return loadDeviceExport(files); }));
    return set;
}

/// Leaves the sky and the tables.
void dropSceneLight(StageSet& set) {
    set.baked.lightmap.reset();
    set.baked.furtherPages.clear();
    set.baked.probes.reset();
    set.baked.keyedProbes.reset();
    set.baked.reflections.reset();
    if (!set.exported) return;
    set.exported->pages.clear();
    set.exported->lighting.pageCount = 0;
    set.exported->lighting.probes.reset();
    set.exported->lighting.reflections.reset();
}

void moveProbesToOrigin(StageSet& set) {
    const std::array<double, 3>& origin = set.scene.origin;
    const Vec3 step{float(-origin[0]), float(-origin[1]), float(-origin[2])};
    for (std::optional<ProbeGrid>* grid : {&set.baked.probes, &set.baked.keyedProbes}) {
        if (*grid) (*grid)->move(step);
    }
    if (set.baked.reflections) set.baked.reflections->move(step);
    if (!set.exported) return;
    DeviceLighting& lighting = set.exported->lighting;
    if (lighting.probes) lighting.probes->move(step);
    if (lighting.reflections && set.baked.reflections) lighting.reflections->probes = set.baked.reflections->probes;
}

}  // namespace

Rgba8Image StageSet::overflowOf(size_t page) const {
    if (page < overflow.size() && !overflow[page].pixels.empty()) return overflow[page];
    return {1, 1, {0, 0, 0, 255}};
}

std::vector<std::string> StageSet::lightNames() const {
    return exported ? exported->lighting.lights : lightNamesOf(baked);
}

int StageSet::switchOf(const Surface& surface) const { return indexOf(*this, emissionLayerOf(scene, surface)); }

int StageSet::switchOf(const Light& light) const {
    return light.node == kNoNode ? skySwitch() : indexOf(*this, scene.nodes[light.node].layer);
}

int StageSet::skySwitch() const { return indexOf(*this, "environment"); }

std::vector<Light> StageSet::allLights() const {
    std::vector<Light> lights = scene.lights;
    if (baked.environment && baked.environment->sunIlluminance != Vec3{}) {
        lights.push_back({.name = "sun",
                          .node = kNoNode,
                          .type = LightType::Directional,
                          .direction = -normalize(baked.environment->sunDirection),
                          .intensity = baked.environment->sunIlluminance});
    }
    return lights;
}

std::vector<Light> StageSet::realtimeLights() const {
    std::vector<Light> lights = allLights();
    std::erase_if(lights, [&](const Light& light) {
        if (!baked.lightmap && baked.bestProbes() == nullptr) return false;
        if (light.node == kNoNode) return true;
        const LightMode mode = scene.nodes[light.node].marks.mode;
        return mode != LightMode::Realtime && mode != LightMode::Mixed;
    });
    return lights;
}

const MaskedLight* StageSet::maskOf(const Light& light) const {
    const auto found = masks.find(light.node);
    return found == masks.end() ? nullptr : &found->second;
}

std::vector<ShadowSphere> StageSet::shadowSpheres() const {
    std::vector<ShadowSphere> spheres;
    for (const Node& node : scene.nodes) {
        const auto& axes = node.worldFromNode.columns;
        if (isShadowSphereName(node.name)) {
            spheres.push_back(
                {axes[3].xyz(), std::max({length(axes[0].xyz()), length(axes[1].xyz()), length(axes[2].xyz())})});
        }
    }
    return spheres;
}

void setExport(StageSet& set, DeviceExport exported) {
    set.baked = outlineOf(exported);
    set.exported = std::move(exported);
    moveProbesToOrigin(set);
}

void addScene(StageSet& set, Document document, Journal& journal) {
    addMissingNormals(document);
    addMissingTangents(document);
    set.scene = flatten(document, Images::All, journal);
    Journal roles;  // the bake has told of them
    assignRoles(set.scene, roles);
    set.roles = roles.decisions();
    if (!set.baked.shadowmasks.empty())
        set.masks = namingFile(document.gltf().source, [&] { return readMaskedLights(document, set.scene); });
    if (set.baked.lightmap) set.places = readLightmapPlaces(document, set.scene, int(set.baked.pageCount()));
    warnOfWhatIsNotShown(document.gltf(), set, journal);
    for (size_t i = 0; i < set.scene.images.size(); ++i) {
        // The file has neither the grey that stands for a missing image, nor the images that were made from others.
        const Rgba8Image& image = set.scene.images[i];
        const bool made = i >= document.gltf().json["images"].size() || image.pixels.size() == 1;
        appendBytes(set.imageFiles.emplace_back(), made ? ByteSpan(encodePng(image)) : imageFileOf(document, i));
    }
    moveProbesToOrigin(set);
}

StageSet readStageSet(const Path& folder, Journal& journal) {
    const FileSource files = filesOfFolder(folder, journal);
    StageSet set = readLighting(folder, files, journal);
    set.overflow.resize(set.baked.pageCount());
    for (size_t page = 0; page < set.overflow.size(); ++page) {
        const std::string name = pagePrefix(page) + "overflow.png";
        if (const auto picture = files(name))
            set.overflow[page] = namingFile(folder / name, [&] { return decodeRgba8(*picture); });
    }
    if (!std::filesystem::exists(folder / "scene.glb")) {
        if (!set.baked.environment)
            throw Error(folder.string(), ": has neither scene.glb nor env.ktx2, so there is nothing to show");
        dropSceneLight(set);
        addSphereGrid(set);
        return set;
    }
    addScene(set, readDocument(folder / "scene.glb", journal), journal);
    return set;
}

void addProbeSpheres(StageSet& set) {
    if (set.baked.bestProbes() == nullptr) throw Error("there is no probes.json to show; bake with --probes");
    const ProbeGrid& grid = *set.baked.bestProbes();
    for (size_t index = 0; index < grid.probeCount(); ++index) {
        addSurface(set.scene, sphere(grid.positionOf(index), grid.spacing / 10, 6),
                   {.baseColor = {0.8f, 0.8f, 0.8f, 1}, .metallic = 0});
    }
}

}  // namespace bake
