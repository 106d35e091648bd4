// The least that a game does with a baked folder: load it, and fade its lights. usage: minimal-game FOLDER
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <bake/runtime/dynamic_lightmap.h>

#include <cstdio>
#include <fstream>
#include <iterator>

namespace {

/// A game has its own window and context.
bool startGl() {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    return eglInitialize(display, nullptr, nullptr) &&
           eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
                          eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version));
}

}  // namespace

int main(int count, char** words) try {
    if (count != 2 || !startGl()) throw bake::Error("this needs a baked folder, and OpenGL ES 3.0");
    const bake::BakedFolder baked = bake::loadBakedFolder([&](const std::string& name) -> std::optional<bake::Bytes> {
        std::ifstream file(words[1] + ("/" + name), std::ios::binary);
        if (!file) return {};
        return bake::Bytes(std::istreambuf_iterator<char>(file), {});
    });
    bake::DynamicLightmap lightmap(baked.lightmap.value(), baked.receivers.value());

    for (int frame = 0; frame < 4; ++frame) {
        for (size_t light = 0; light < baked.receivers->lights.size(); ++light)
            lightmap.setLight(light, bake::Vec3::all(1 - 0.01f * float(frame)));
        std::printf("frame %d drew %zu receivers\n", frame, lightmap.update());
        // Here a game draws its scene with lightmap.texture() and lightmap.scale().
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
