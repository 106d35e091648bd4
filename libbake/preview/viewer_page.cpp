#include "bake/preview/viewer_page.h"

#include <set>

#include "bake/core/base64.h"
#include "bake/export/device.h"
#include "bake/export/unpack.h"
#include "bake/export/web_module.h"
#include "bake/preview/page_file.h"
#include "bake/preview/viewer_data.h"
#include "bake/preview/viewer_lights.h"
#include "bake/runtime/shader_pack.h"

namespace bake {

std::string_view viewerFile(std::string_view name);

namespace {

namespace fs = std::filesystem;

constexpr const char* kViewerModules[] = {
    "baked_light", "controls",     "embedded", "exposure",     "frustum",  "gl",      "legends",
    "light_panel", "light_volume", "live",     "main",         "panel",    "picking", "props",
    "renderer",    "shadows",      "stage",    "surface_card", "switches", "uploads", "widgets"};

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

/// The size of each file for the device, and the warnings of any --report that lies with them.
void addFolderFacts(const Path& folder, size_t pageCount, Json& page) {
    std::set<Path> files;
    std::error_code ignored;
    for (const Path& place : {folder, folder / ".reports"})
        files.insert(fs::directory_iterator(place, ignored), fs::directory_iterator());
    for (size_t index = 1; index < pageCount; ++index)
        files.insert(fs::directory_iterator(folder / pagePrefix(index), ignored), fs::directory_iterator());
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
    for (const char* name : kViewerModules)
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

Json shadersJson() {
    Json shaders = Json::object();
    for (const char* name : {"surface.vert", "surface.frag", "light.frag", "shadow.vert", "shadow.frag",
                             "fullscreen.vert", "sky.frag", "atlas.frag", "display.frag"}) {
        shaders.at(name) = shaderSource(concat("programs/", name));
    }
    return shaders;
}

/// With no "<" in it, no name from a scene can end the script element.
std::string forScriptElement(const Json& json) {
    std::string text;
    for (const char letter : json.dump(false)) {
        if (letter == '<') {
            text += "\\u003c";
        } else {
            text += letter;
        }
    }
    return text;
}

/// `contents` is a PageContents of data/viewer/bake.d.ts, but for the shaders.
std::string pageWith(Json contents) {
    contents.at("shaders") = shadersJson();
    std::string html(viewerFile("index.html"));
    for (const auto& [mark, text] : {std::pair<std::string, std::string>{"/*STYLE*/", viewerFile("style.css")},
                                     {"/*MODULES*/", modulesJson().dump(false)},
                                     {"/*CONTENTS*/", forScriptElement(contents)}}) {
        html.replace(html.find(mark), mark.size(), text);
    }
    return html;
}

}  // namespace

std::string viewerPage(StageSet set, const Shot& shot, float exposure, const Path& folder) {
    useWebLighting(set, folder);
    ViewerData data = describeStage(set, shot, exposure);
    describeLights(set, shot, data.description);
    data.description.at("title") = fs::weakly_canonical(folder).filename().string();
    addFolderFacts(folder, set.baked.pageCount(), data.description);
    Json contents = Json::object();
    contents.at("bake") = std::move(data.description);
    for (const auto& [name, bytes] : data.files) contents.at("files").at(name) = packedForPage(*bytes);
    return pageWith(std::move(contents));
}

std::string liveViewerPage() { return pageWith(Json::object()); }

}  // namespace bake
