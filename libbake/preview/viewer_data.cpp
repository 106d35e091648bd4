#include "bake/preview/viewer_data.h"

#include "bake/core/hash.h"
#include "bake/export/device.h"
#include "bake/image/png_jpeg.h"
#include "bake/preview/draw_list.h"
#include "bake/preview/framing.h"
#include "bake/preview/viewer_lights.h"
#include "bake/roles/pieces.h"
#include "bake/scene/shapes.h"

namespace bake {
namespace {

/// The page has only a perspective camera, which starts with this window where an orthographic one stood.
constexpr float kUsualHalfHeight = 0.45f;

Json cameraJson(const std::string& name, const Frustum& camera) {
    return Json::object({{"name", name},
                         {"eye", camera.eye},
                         {"forward", camera.forward},
                         {"halfHeight", camera.perspective ? camera.halfSize.y : kUsualHalfHeight}});
}

Json camerasJson(const Scene& scene) {
    Json cameras = Json::array();
    for (const Camera& lens : scene.cameras) {
        Shot shot;
        shot.lookThrough(scene, lens);
        cameras.push(cameraJson(nameOf(scene, lens.node), shot.camera));
    }
    return cameras;
}

Json latticeJson(const LightLattice& lattice) {
    Json anchors = Json::array();
    for (const LightLattice::Anchor& anchor : lattice.anchors)
        anchors.push(Json::object({{"node", anchor.node}, {"place", anchor.place}}));
    return Json::object(
        {{"counts", Json::arrayOf(lattice.counts)}, {"radius", lattice.shadowRadius(Mat4{})}, {"anchors", anchors}});
}

/// The node, or else its nearest ancestor, that has a name. A mark on it reaches the surface. -1 if there is none.
int namedNodeAbove(const Scene& scene, uint32_t node) {
    int at = int(node);
    while (at >= 0 && scene.nodes[size_t(at)].name.empty()) at = scene.nodes[size_t(at)].parent;
    return at;
}

/// The part of a node's lightmap scale that is its own mark, which a new mark would replace.
float ownLightmapScale(const Scene& scene, const Node& node) {
    const float inherited = node.parent < 0 ? 1 : scene.nodes[size_t(node.parent)].marks.lightmapScale;
    return inherited > 0 ? node.marks.lightmapScale / inherited : 1;
}

using RolesByNode = std::multimap<std::string, const Journal::Decision*>;

/// What a click on a surface tells.
Json factsJson(const Scene& scene, const Surface& surface, const RolesByNode& decided) {
    const Material& material = scene.materials[surface.material];
    const Marks marks = scene.marksOf(surface);
    const std::string name = nameOf(scene, surface);
    Json roles = Json::array();
    const auto addRole = [&](const std::string& role, const std::string& detail) {
        roles.push(Json::object({{"name", role}, {"detail", detail}}));
    };
    const auto [first, end] = decided.equal_range(name);
    for (auto entry = first; entry != end; ++entry) addRole(entry->second->role, entry->second->detail);
    if (surface.role.paired) addRole("two-sided", "each side that can be seen has its own light");
    if (marks.occluderOnly) addRole("occluder", "it blocks and reflects light, but gets no texels");
    if (marks.ignored) addRole("ignored", "it takes no part");

    const int named = namedNodeAbove(scene, surface.node);
    const Node* node = named < 0 ? nullptr : &scene.nodes[size_t(named)];
    return Json::object(
        {{"node", name},
         {"material", material.name},
         {"roles", roles},
         {"markName", node != nullptr ? node->name : material.name},
         {"lightmapScale", node != nullptr ? ownLightmapScale(scene, *node) : material.marks.lightmapScale},
         {"shadow", marks.shadow}});
}

Json drawJson(const Draw& draw) {
    Json images = Json::object();
    for (const auto& [sampler, image] : draw.images) images.at(sampler) = image;
    Json entry = Json::object({{"first", draw.first},
                               {"count", draw.count},
                               {"options", Json::arrayOf(draw.options)},
                               {"uniforms", uniformsJson(draw.uniforms)},
                               {"images", images},
                               {"centre", draw.centre},
                               {"radius", draw.radius},
                               {"emission", draw.emission},
                               {"emissionSwitch", draw.emissionSwitch},
                               {"doubleSided", draw.doubleSided},
                               {"blended", draw.blended},
                               {"castsShadow", draw.castsShadow},
                               {"moves", draw.moves},
                               {"page", draw.page}});
    if (draw.lattice) entry.at("lattice") = latticeJson(*draw.lattice);
    return entry;
}

void addImages(const StageSet& set, const DrawList& list, ViewerData& data) {
    Json images = Json::array();
    for (const DrawImage& image : list.images) {
        const ByteSpan file = image.image < 0 ? ByteSpan() : ByteSpan(set.imageFiles[size_t(image.image)]);
        images.push(Json::object({{"file", data.addFile(file)},
                                  {"srgb", image.srgb},
                                  {"mips", image.mips},
                                  {"nearest", image.nearest},
                                  {"wraps", Json::array({int(image.wrapU), int(image.wrapV)})}}));
    }
    data.description.at("images") = std::move(images);
    for (size_t page = 0; page < std::max(set.baked.pageCount(), size_t{1}); ++page)
        data.description.at("overflow").push(data.addFile(encodePng(set.overflowOf(page))));
}

/// The viewer's ball is the last of the list's draws.
void addDraws(const StageSet& set, const DrawList& list, ViewerData& data) {
    RolesByNode decided;
    for (const Journal::Decision& decision : set.roles) decided.emplace(decision.node, &decision);
    Json draws = Json::array();
    Box bounds;
    for (const Draw& draw : std::span(list.draws).first(list.draws.size() - 1)) {
        Json entry = drawJson(draw);
        entry.at("facts") = factsJson(set.scene, set.scene.surfaces[draw.surface], decided);
        draws.push(std::move(entry));
        for (const uint32_t index : std::span(list.indices).subspan(draw.first, draw.count))
            bounds.add(list.vertices[index].position);
    }
    Json& description = data.description;
    description.at("bounds") = Json::array({bounds.low, bounds.high});
    description.at("draws") = std::move(draws);
    description.at("ball") = drawJson(list.draws.back());
    description.at("options") = Json::arrayOf(list.options);
    description.at("vertices") = data.addFile(asBytes(list.vertices));
    description.at("indices") = data.addFile(asBytes(list.indices));
}

DrawList drawListWithBall(StageSet& set) {
    constexpr int kRings = 16;
    addSurface(set.scene, sphere({}, 1, kRings),
               {.baseColor = {0.8f, 0.8f, 0.8f, 1}, .metallic = 0, .roughness = 0.5f});
    DrawList list = buildDrawList(set);
    // The viewer shrinks the ball, and lights it as a whole.
    list.draws.back().lattice.reset();
    std::erase(list.draws.back().options, "LIGHT_VOLUME");
    return list;
}

}  // namespace

std::string ViewerData::addFile(ByteSpan bytes) {
    std::string name = contentHash(bytes);
    if (!files.contains(name)) files[name] = std::make_shared<const Bytes>(bytes.begin(), bytes.end());
    return name;
}

ViewerData describeStage(StageSet set, const Shot& shot, float exposure) {
    ViewerData data{Json::object({{"exposure", exposure},
                                  {"camera", cameraJson("", shot.camera)},
                                  {"cameras", camerasJson(set.scene)},
                                  {"view", shot.view},
                                  {"page", shot.page},
                                  {"without", Json::arrayOf(shot.without)},
                                  {"views", Json::arrayOf(viewNames())},
                                  {"techniques", Json::arrayOf(techniqueNames())},
                                  {"sizes", Json::array()},
                                  {"warnings", Json::array()}})};
    saveDeviceExport(set.exported.value(), [&](const std::string& name, ByteSpan bytes) {
        data.description.at("lighting").at(name) = data.addFile(bytes);
    });
    const Box detail = detailOf(set.scene).bounds;
    const DrawList list = drawListWithBall(set);
    addImages(set, list, data);
    addDraws(set, list, data);
    Json around = detail.empty() ? data.description["bounds"] : Json::array({detail.low, detail.high});
    data.description.at("detail") = std::move(around);
    return data;
}

}  // namespace bake
