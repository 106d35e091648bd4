// The bake's part of the page is JSON, which data/viewer/bake.d.ts describes. Binary data in it is base64.
#include "bake/preview/viewer_page.h"

#include <set>

#include "bake/core/base64.h"
#include "bake/export/device.h"
#include "bake/export/unpack.h"
#include "bake/export/web_module.h"
#include "bake/format/json.h"
#include "bake/image/png_jpeg.h"
#include "bake/preview/framing.h"
#include "bake/preview/renderer.h"
#include "bake/runtime/shader_pack.h"
#include "bake/scene/shapes.h"

namespace bake {

std::string_view viewerFile(std::string_view name);

namespace {

namespace fs = std::filesystem;

/// The page has only a perspective camera, which starts with this window where an orthographic one stood.
constexpr float kUsualHalfHeight = 0.45f;

Json uniformsJson(const Uniforms& uniforms) {
    Json object = Json::object();
    for (const auto& [name, values] : uniforms) object.at(name) = Json::arrayOf(values);
    return object;
}

/// Makes the set one of an export with plain textures, which every WebGL 2 has.
void useWebLighting(StageSet& set, const Path& folder) {
    if (set.exported) {
        usePlainTextures(*set.exported);
    } else {
        Journal silent;  // it has been read once already
        Master master = readMaster(folder, silent);
        master.baked = std::move(set.baked);
        set.exported = namingFile(folder, [&] { return packForDevice(master, TextureFamily::Plain, silent); });
    }
    set.baked = outlineOf(*set.exported);
}

Json lightingJson(const DeviceExport& exported) {
    Json files = Json::object();
    saveDeviceExport(exported, [&](const std::string& name, ByteSpan bytes) { files.at(name) = encodeBase64(bytes); });
    return files;
}

Json latticeJson(const LightLattice& lattice) {
    Json anchors = Json::array();
    for (const LightLattice::Anchor& anchor : lattice.anchors)
        anchors.push(Json::object({{"node", anchor.node}, {"place", anchor.place}}));
    return Json::object(
        {{"counts", Json::arrayOf(lattice.counts)}, {"radius", lattice.shadowRadius(Mat4{})}, {"anchors", anchors}});
}

void addDraws(const StageSet& set, const DrawList& list, Json& page) {
    page.at("vertices") = encodeBase64(asBytes(list.vertices));
    page.at("indices") = encodeBase64(asBytes(list.indices));
    page.at("options") = Json::arrayOf(list.options);
    for (const DrawImage& image : list.images) {
        page.at("images").push(Json::object({{"file", image.image < 0 ? "" : encodeBase64(set.imageFiles[image.image])},
                                             {"srgb", image.srgb},
                                             {"mips", image.mips},
                                             {"nearest", image.nearest},
                                             {"wraps", Json::array({int(image.wrapU), int(image.wrapV)})}}));
    }
    for (size_t index = 0; index < std::max(set.baked.pageCount(), size_t{1}); ++index)
        page.at("overflow").push(encodeBase64(encodePng(set.overflowOf(index))));
    for (const Draw& draw : list.draws) {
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
        if (&draw == &list.draws.back()) {
            page.at("ball") = entry;
        } else {
            page.at("draws").push(entry);
        }
    }
}

void addLights(const StageSet& set, const Shot& shot, Json& page) {
    for (const char* list : {"switches", "realtimeLights", "shadowSpheres", "draws"}) page.at(list) = Json::array();
    int index = 0;
    for (const std::string& name : set.lightNames())
        page.at("switches").push(Json::object({{"name", name}, {"color", shot.colorOf(index++)}}));
    page.at("skySwitch") = set.skySwitch();
    for (const Light& light : set.realtimeLights()) {
        constexpr const char* kTypes[] = {"point", "spot", "directional"};
        const size_t entry = page.at("realtimeLights")
                                 .push(Json::object({{"type", kTypes[int(light.type)]},
                                                     {"position", light.position},
                                                     {"direction", light.direction},
                                                     {"intensity", light.intensity},
                                                     {"innerConeAngle", light.innerConeAngle},
                                                     {"outerConeAngle", light.outerConeAngle},
                                                     {"range", std::min(light.range, 1e18f)},
                                                     {"lightSwitch", set.switchOf(light)}}));
        if (const MaskedLight* mask = set.maskOf(light))
            page.at("realtimeLights").at(entry).at("mask") = uniformsJson(maskUniforms(*mask));
    }
    for (const ShadowSphere& sphere : set.shadowSpheres())
        page.at("shadowSpheres").push(Json::object({{"centre", sphere.centre}, {"radius", sphere.radius}}));
}

/// The size of each file for the device, and the warnings of any --report that lies with them.
void addFolderFacts(const Path& folder, size_t pageCount, Json& page) {
    std::set<Path> files;
    std::error_code ignored;
    for (const Path& place : {folder, folder / ".reports"})
        files.insert(fs::directory_iterator(place, ignored), fs::directory_iterator());
    for (size_t index = 1; index < pageCount; ++index)
        files.insert(fs::directory_iterator(folder / pagePrefix(index), ignored), fs::directory_iterator());
    page.at("sizes") = Json::array();
    page.at("warnings") = Json::array();
    for (const Path& file : files) {
        const std::string extension = lowerExtension(file);
        if (extension == ".ktx2" || extension == ".bin" || extension == ".glb") {
            page.at("sizes").push(
                Json::object({{"name", file.lexically_relative(folder).string()}, {"bytes", fs::file_size(file)}}));
        }
        try {
            const Json report = extension == ".json" ? Json::parse(asText(readFile(file))) : Json();
            for (const Json& warning : report["warnings"].items()) page.at("warnings").push(warning.text());
        } catch (const Error&) {
            // Not a report.
        }
    }
}

std::string dataUrlOf(std::string_view script) {
    return "data:text/javascript;base64," + encodeBase64(asBytes(script));
}

/// The modules, as an import map of data URLs.
Json modulesJson() {
    Json imports = Json::object();
    for (const char* name :
         {"main", "controls", "panel", "renderer", "baked_light", "light_volume", "shadows", "gl", "frustum"})
        imports.at(concat("viewer/", name, ".js")) = dataUrlOf(viewerFile(concat(name, ".js")));
    for (auto& [name, text] : webModuleFiles("index.js")) {
        // A data URL has no folder that an import could be relative to.
        constexpr std::string_view kRelative = " from \"./";
        for (size_t place = text.find(kRelative); place != std::string::npos; place = text.find(kRelative, place))
            text.replace(place, kRelative.size(), " from \"web/");
        imports.at("web/" + name) = dataUrlOf(text);
    }
    return Json::object({{"imports", imports}});
}

}  // namespace

std::string viewerPage(StageSet set, const Shot& shot, float exposure, const Path& folder) {
    const Box bounds = buildDrawList(set).bounds;
    const Detail found = detailOf(set.scene);
    const Box detail = found.bounds.empty() ? bounds : found.bounds;
    const Frustum& camera = shot.camera;
    Shot metered = shot;
    if (shot.view == "atlas") metered.view = "shaded";
    Json page = Json::object(
        {{"title", fs::weakly_canonical(folder).filename().string()},
         {"exposure", exposure > 0 ? exposure : Renderer(set).meter(metered)},
         {"camera", Json::object({{"eye", camera.eye},
                                  {"forward", camera.forward},
                                  {"halfHeight", camera.perspective ? camera.halfSize.y : kUsualHalfHeight}})},
         {"bounds", Json::array({bounds.low, bounds.high})},
         {"detail", Json::array({detail.low, detail.high})},
         {"view", shot.view},
         {"page", shot.page},
         {"without", Json::arrayOf(shot.without)},
         {"views", Json::arrayOf(viewNames())},
         {"techniques", Json::arrayOf(techniqueNames())}});
    addLights(set, shot, page);
    useWebLighting(set, folder);
    page.at("lighting") = lightingJson(set.exported.value());
    addFolderFacts(folder, set.baked.pageCount(), page);
    addSurface(set.scene, sphere({}, 1, 16), {.baseColor = {0.8f, 0.8f, 0.8f, 1}, .metallic = 0, .roughness = 0.5f});
    DrawList list = buildDrawList(set);
    // The viewer shrinks the ball, and lights it as a whole.
    list.draws.back().lattice.reset();
    std::erase(list.draws.back().options, "LIGHT_VOLUME");
    addDraws(set, list, page);
    for (const char* name : {"surface.vert", "surface.frag", "light.frag", "shadow.vert", "shadow.frag",
                             "fullscreen.vert", "sky.frag", "atlas.frag", "display.frag"}) {
        page.at("shaders").at(name) = shaderSource(concat("programs/", name));
    }
    // With no "<" in it, no name from a scene can end the script element.
    std::string data;
    for (const char letter : page.dump(false)) {
        if (letter == '<') {
            data += "\\u003c";
        } else {
            data += letter;
        }
    }
    std::string html(viewerFile("index.html"));
    for (const auto& [mark, text] : {std::pair<std::string, std::string>{"/*STYLE*/", viewerFile("style.css")},
                                     {"/*MODULES*/", modulesJson().dump(false)},
                                     {"/*BAKE*/", data}}) {
        html.replace(html.find(mark), mark.size(), text);
    }
    return html;
}

}  // namespace bake
