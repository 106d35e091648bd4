#include "bake/core/plugin.h"

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>
#include <vector>

#include "bake/core/process.h"

namespace bake {

void* findPluginSymbol(const std::string& plugin, const char* symbol) {
    namespace fs = std::filesystem;
    std::vector<fs::path> folders;
    if (const char* chosen = std::getenv("BAKE_PLUGIN_DIR")) folders.emplace_back(chosen);
    std::error_code ignored;
    folders.push_back(programFolder().parent_path() / "lib/bake");
    folders.emplace_back(BAKE_INSTALLED_PLUGINS);
    folders.emplace_back("/usr/lib/bake");  // the package's

    for (const fs::path& folder : folders) {
        const fs::path file = folder / (plugin + ".so");
        if (!fs::exists(file, ignored)) continue;
        void* library = dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
        void* address = library != nullptr ? dlsym(library, symbol) : nullptr;
        if (address == nullptr) throw Error("the ", plugin, " plugin does not load: ", dlerror());
        return address;
    }
    throw Error("this needs ", plugin, ".so, which is not in ", folders.front(), "; set BAKE_PLUGIN_DIR to its folder");
}

}  // namespace bake
