#include "bake/export/web_module.h"

#include "bake/format/error.h"
#include "bake/format/json.h"
#include "bake/runtime/shader_pack.h"

namespace bake {
namespace {

/// What web/write_shaders.js writes for the npm package.
std::string shadersModule() {
    Json shaders = Json::object();
    for (const char* name : {"tiles.vert", "tiles.frag", "engine.glsl"})
        shaders.at(name) = shaderSource(concat("programs/", name));
    return concat("export const SHADERS = ", shaders.dump(false), ";\n");
}

void addWithImports(const std::string& name, std::map<std::string, std::string>& files) {
    if (files.contains(name)) return;
    std::string& text = files[name];
    text = name == "shaders.js" ? shadersModule() : std::string(webFile(name));
    if (text.empty()) throw Error("the web module has no file ", name);
    // An import of types is in a comment, and has no semicolon.
    constexpr std::string_view kFrom = " from \"./";
    for (size_t place = text.find(kFrom); place != std::string::npos; place = text.find(kFrom, place + 1)) {
        const size_t first = place + kFrom.size();
        const size_t end = text.find('"', first);
        if (text.compare(end, 2, "\";") == 0) addWithImports(text.substr(first, end - first), files);
    }
}

}  // namespace

std::map<std::string, std::string> webModuleFiles(const std::string& entry) {
    std::map<std::string, std::string> files;
    addWithImports(entry, files);
    return files;
}

}  // namespace bake
