// Calls each entry point of bake::bake, with the structs that they take and give. It expects only what is true of any
// right bake, so better light never fails it.
#include <bake/atlas/layout.h>
#include <bake/ibl/fgd.h>
#include <bake/ibl/prefilter.h>
#include <bake/image/environment_file.h>
#include <bake/lightmap/layers.h>
#include <bake/lightmap/lightmap.h>
#include <bake/occlusion/cones.h>
#include <bake/occlusion/specular_table.h>
#include <bake/scene/cone_attribute.h>
#include <bake/scene/document.h>
#include <bake/scene/flatten.h>
#include <bake/scene/patch.h>

#include "expect.h"

namespace {

using namespace bake;

/// A floor of 2 x 2 metres, 1 m below a lamp, written out as a program would.
Scene floorAndLamp() {
    Scene scene;
    scene.nodes = {{"floor", -1, Mat4{}, Marks{LightMode::Static, "", false, false, 1, 0}}, {.name = "lamp"}};
    scene.materials = {{.name = "grey", .baseColor = {0.5f, 0.5f, 0.5f, 1}, .metallic = 0, .roughness = 1}};
    scene.surfaces = {{.node = 0,
                       .primitive = 0,
                       .material = 0,
                       .positions = {{-1, 0, -1}, {-1, 0, 1}, {1, 0, 1}, {1, 0, -1}},
                       .normals = std::vector(4, Vec3{0, 1, 0}),
                       .tangents = std::vector(4, Vec4{1, 0, 0, 1}),
                       .triangles = {Triangle{0, 1, 2}, Triangle{0, 2, 3}}}};
    scene.lights = {{"lamp", 1, LightType::Point, {0, 1, 0}, {0, -1, 0}, Vec3::all(kPi), INFINITY, 0, 0.5f, 0}};
    return scene;
}

void useEnvironments(const Path& sources) {
    Journal journal;
    const EnvironmentSettings reading{PictureLayout::Equirect, true, 90};
    EXPECT(reading.layout != PictureLayout::Auto && reading.mirror && reading.rotateDegrees == 90);
    const Environment read = readEnvironment(sources / "sky.hdr", reading, journal);
    EXPECT(read.equirect.width == 64 && read.equirect.height == 32 && read.cube.size == 0);
    EXPECT(Environment{Image(), CubeMap(2), 0.25}.turns == 0.25);
    EXPECT(journal.inputs().size() == 1 && journal.warnings().empty());

    for (const PrefilterMethod method : {PrefilterMethod::Tree, PrefilterMethod::Mis}) {
        const LobeKind lobe = method == PrefilterMethod::Tree ? LobeKind::Charlie : LobeKind::Ggx;
        const PrefilterSettings settings{2, MipMapping::Linear, lobe, method, SamplingSettings{64, false}};
        EXPECT(settings.size == 2 && settings.mapping == MipMapping::Linear && settings.lobe == lobe);
        EXPECT(settings.method == method && settings.sampling.samples == 64 && !settings.sampling.turnFrames);
        const Prefiltered result = prefilter(Environment{Image(16, 8, Vec3::all(2))}, settings, journal);
        const CubeMap& last = result.mips.at(1);
        EXPECT(last.size == 1 && last.texels.size() == 6 && near(last.at(CubeTexel{2, 0, 0}).x, 2, 0.1f));
        EXPECT(result.roughness.at(1) == 1 && near(result.sh[0].y, 2, 0.02f));
    }

    const Image fgd = bakeFgdTable(4);
    EXPECT(fgd.pixels.size() == 16 && near(fgd.at(3, 0).x + fgd.at(3, 0).y, 1, 0.02f));
    const std::vector<float> table = fitSpecularOcclusionTable(2);
    EXPECT(table.size() == 8 && near(table[0], 0, 0.02f));
}

void useDocuments(const Path& sources) {
    Journal journal;
    std::string warned;
    journal.onWarning = [&](const std::string& message) { warned = message; };
    journal.onProgress = [](const std::string&, double, double) {};
    journal.warn("heed");
    journal.count("things", 2);
    EXPECT(warned == "heed" && journal.counts().at(0).second == 2 && journal.stageSeconds().empty());

    Document document = readDocument(sources / "keys.gltf", journal);
    addMissingNormals(document);
    addMissingTangents(document);
    const Bytes glb = encodeGlb(document);
    for (const Images images : {Images::None, Images::Coverage, Images::Diffuse, Images::All}) {
        const Scene scene = flatten(parseGltf(glb, "keys.glb", journal), images, journal);
        requireTriangles(scene, "keys.glb");
        EXPECT(scene.surfaces.size() == 4 && scene.images.empty() && scene.cameras.empty() && scene.origin[0] == 0);
        const Light& spot = scene.lights.at(0);
        EXPECT(spot.name == "spot" && spot.type == LightType::Spot && scene.lights[1].type == LightType::Directional);
        EXPECT(near(spot.position.y, 1.9f) && spot.direction.y < 0 && spot.intensity.x == 20 && spot.range == 5);
        EXPECT(spot.innerConeAngle == 0.4f && spot.outerConeAngle == 1 && spot.radius == 0);
        const Node& node = scene.nodes[spot.node];
        EXPECT(node.name == "spot" && node.parent == -1 && node.worldFromNode.columns[3].xyz() == spot.position);
        const Surface& glass = scene.surfaces[2];
        EXPECT(glass.colors.empty() && !glass.deformed && !glass.mirrored && scene.isBaked(glass));
        const Marks& marks = scene.marksOf(glass);
        EXPECT(marks.mode == LightMode::Static && marks.group.empty() && !marks.occluderOnly && !marks.ignored);
        EXPECT(marks.lightmapScale == 1 && marks.radius == 0);
        const Material& material = scene.materials[glass.material];
        EXPECT(material.transmission == 1 && material.translucent() && material.alphaMode == AlphaMode::Opaque);
        EXPECT(material.alphaCutoff == 0.5f && !material.doubleSided && !material.unlit && material.normalScale == 1);
        EXPECT(material.sheenColor == Vec3{} && material.sheenRoughness == 0 && material.layer.empty());
        for (const TextureUse& use : {material.baseColorTexture, material.metallicRoughnessTexture,
                                      material.normalTexture, material.emissiveTexture, material.transmissionTexture}) {
            EXPECT(use.image == -1 && use.uvSet == 0 && use.uAxis.x == 1 && use.vAxis.y == 1 && use.offset.x == 0);
            EXPECT(use.wrapU == Wrap::Repeat && use.wrapV != Wrap::Clamp && use.wrapV != Wrap::Mirror);
        }
        EXPECT(scene.materials[3].emission.z == 1 && boundsOf(scene).high.y == 2);
    }
    EXPECT(readScene(sources / "lamps.gltf", Images::None, journal).lights.size() == 6);
    EXPECT(throwsError([&] { readDocument(sources / "absent.glb", journal); }));
}

void useCones() {
    Journal journal;
    Document document = toDocument(floorAndLamp());
    const Scene scene = flatten(document, Images::Coverage, journal);
    for (const Falloff falloff : {Falloff::None, Falloff::Linear, Falloff::Smooth}) {
        const VisibilitySettings settings{2, falloff, 8};
        EXPECT(settings.maxDistance == 2 && settings.falloff == falloff && settings.rays == 8);
        const VertexCones cones = bakeVertexCones(scene, settings, journal);
        const VisibilityCone& open = cones.at(0).at(3);
        EXPECT(open.axis.y > 0.9f && open.aperture > 0.9f && open.scale > 0.9f);
        setVertexCones(document, scene, cones, ConeStorage{"_CONE", ConePrecision::F32, ConeSpace::Object});
    }
    EXPECT(flatten(document, Images::None, journal).surfaces[0].cones.size() == 4);

    const AtlasLayout layout = layOutAtlas(scene, {.size = 8}, journal);
    const Rgba8Image texture = bakeConeTexture(scene, layout, ConeSpace::Tangent, {.rays = 4}, journal);
    const Rgba8& middle = texture.at(4, 4);
    EXPECT(texture.width == 8 && middle[2] > 230);
    setConeTexture(document, scene, texture, 1, ConeSpace::Tangent);
    setUvs(document, scene, layout.uvs, 1);
    const Scene baked = flatten(document, Images::All, journal);
    EXPECT(baked.surfaces[0].coneTexture.image == 0 && baked.surfaces[0].coneTextureSpace == ConeSpace::Tangent);
    EXPECT(!imageFileOf(document, 0).empty() && hasUvs(baked, layout.uvs, 1) && baked.surfaces[0].uvs.size() >= 2);
}

void useLightmapSettings() {
    const LightmapSettings listed{8, 2, 16, 500, 3, false, 0.5f, 1.5f};
    EXPECT(listed.samples == 8 && listed.mostRounds == 2 && listed.cacheRays == 16 && listed.cacheCells == 500);
    const float keep = listed.keep;
    EXPECT(listed.bounces == 3 && !listed.denoise && keep == 0.5f && listed.probeSpacing == 1.5f);
    const LightmapSettings named{.samples = 4, .bounces = 0, .keep = 1, .probeSpacing = 2};
    EXPECT(named.denoise && LightmapSettings().bounces < 0);
    EXPECT(LightmapSettings::of(Quality::Draft, 64).samples <= LightmapSettings::of(Quality::Default, 64).samples);
    EXPECT(LightmapSettings::of(Quality::Default, 64).samples <= LightmapSettings::of(Quality::Final, 64).samples);

    const LayoutSettings atlas{UvMode::Generate, 16, 2, true, 4};
    EXPECT(atlas.mode != UvMode::Auto && atlas.mode != UvMode::Keep && atlas.size == 16);
    EXPECT(atlas.texelsPerMetre == 2 && atlas.mayGrow && atlas.blockSize == 4);
    const Shard shard{1, 3};
    EXPECT(shard.index == 1 && shard.count == 3);
}

void useLightmaps() {
    Journal journal;
    Document document = toDocument(floorAndLamp());
    const Scene scene = flatten(document, Images::Diffuse, journal);
    const AtlasLayout layout = layOutAtlas(scene, {.mode = UvMode::Generate, .size = 16}, journal);
    const CornerUvs& uvs = layout.uvs;
    EXPECT(layout.size == 16 && uvs.at(0).size() == 6);

    EXPECT(assignLayers(scene, {.realtime = {"lamp"}}, false).realtime.at(0));
    const LayerPatterns patterns{{"la*"}, {}};
    const LightLayers layers = assignLayers(scene, patterns, true);
    EXPECT(patterns.dynamic.size() == 1 && layers.names.at(0) == "lamp" && layers.count() == 2);
    EXPECT(layers.ofLight.at(0) == 1 && layers.ofSurface.at(0) == 0 && !layers.byMaterial.at(0));
    EXPECT(layers.ofEnvironment == 0);

    const Environment sky{.equirect = Image(16, 8, Vec3::all(3))};
    const LightmapJob job{scene, layout, layers, &sky, {.samples = 16, .cacheCells = 200, .probeSpacing = 2}};
    EXPECT(&job.scene == &scene && &job.layout == &layout && &job.layers == &layers && job.environment == &sky);
    EXPECT(job.settings.samples == 16 && LightmapJob{scene, layout, layers}.environment == nullptr);
    TracedLight traced = traceLight(job, Shard{}, journal);
    EXPECT(!traced.tiles.empty() && !traced.probes.empty());
    Image lamp;
    const LayerSink onLayer = [&](size_t light, const Image& layer) {
        if (light == 0) lamp = layer;
    };
    const Lightmaps result = finishLightmaps(job, std::move(traced), onLayer, journal);

    // The middle of the floor sees all the sky, and the lamp gives it 1 on paper.
    const Vec2 middle = (uvs[0][0] + uvs[0][2]) / 2;
    EXPECT(near(bilinear(result.staticLight, middle).x, 3, 0.3f) && near(bilinear(lamp, middle).x, 1, 0.1f));
    EXPECT(result.receivers.size == 16 && !result.receivers.records.empty() && result.overflow.width == 16);
    EXPECT(result.probes.lights == layers.names && result.keyedProbes.keyLights.size() == 1);

    setUvs(document, scene, layout.uvs, 1);
    recordLayers(document, scene, layers);
    const Scene baked = flatten(document, Images::None, journal);
    EXPECT(baked.nodes[1].layer == "lamp" && baked.nodes[1].marks.mode == LightMode::Dynamic);
    EXPECT(lightmapUvs(baked, baked.surfaces[0]).size() >= 4);
}

void useAll(const std::string& release) {
    useEnvironments(release + "/sources");
    useDocuments(release + "/sources");
    useCones();
    useLightmapSettings();
    useLightmaps();
}

}  // namespace

int main(int count, char** words) { return runProgram(count, words, useAll); }
