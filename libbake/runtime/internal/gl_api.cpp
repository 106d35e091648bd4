#include "bake/runtime/internal/gl_api.h"

#if __has_include(<dlfcn.h>)
#include <dlfcn.h>
#endif

#include "bake/runtime/gl.h"

namespace bake {
namespace {

template <class Function>
bool load(GlLoader loader, const char* name, Function& function) {
    function = reinterpret_cast<Function>(loader(name));
    return function != nullptr;
}

GlFunctions functionsOf(GlLoader loader) {
    GlFunctions functions;
    bool found = true;
#define BAKE_LOAD(result, name, parameters) found &= load(loader, "gl" #name, functions.name);
    BAKE_GL_30_FUNCTIONS(BAKE_LOAD)
    functions.hasEs30 = found;
    BAKE_GL_31_FUNCTIONS(BAKE_LOAD)
    functions.hasEs31 = found;
#undef BAKE_LOAD
    return functions;
}

#if __has_include(<dlfcn.h>)
/// The program itself if it links GLES. A linker drops that library from a program that never calls it.
void* systemLibrary() {
    void* program = dlopen(nullptr, RTLD_LAZY);
    if (program != nullptr && dlsym(program, "glTexStorage2D") != nullptr) return program;
    for (const char* name : {"libGLESv3.so", "libGLESv2.so.2"}) {
        if (void* library = dlopen(name, RTLD_LAZY)) return library;
    }
    return nullptr;
}

GlFunction systemFunction(const char* name) {
    static void* const library = systemLibrary();
    return library != nullptr ? reinterpret_cast<GlFunction>(dlsym(library, name)) : nullptr;
}
#else
GlFunction systemFunction(const char*) { return nullptr; }
#endif

GlFunctions gameFunctions;

}  // namespace

bool useGlLoader(GlLoader loader) {
    const GlFunctions functions = loader != nullptr ? functionsOf(loader) : GlFunctions();
    if (functions.hasEs30) gameFunctions = functions;
    return functions.hasEs30;
}

const GlFunctions* findGl() {
    if (gameFunctions.hasEs30) return &gameFunctions;
    static const GlFunctions system = functionsOf(systemFunction);
    return system.hasEs30 ? &system : nullptr;
}

const GlFunctions& gl() {
    const GlFunctions* functions = findGl();
    if (functions == nullptr) throwError("no library of OpenGL ES 3.0 was found; call useGlLoader() first");
    return *functions;
}

}  // namespace bake
