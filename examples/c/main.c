/* Loads a device export, fades a lamp, loses its context half way and recovers. usage: c-game EXPORT [LIGHT] */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>
#include <bake/runtime.h>
#include <stdio.h>
#include <stdlib.h>

enum { FADE_STEPS = 4, TEXELS_IN_A_FRAME = 128 * 128 };

static void quit(const char* subject, const char* cause) {
    fprintf(stderr, "%s: %s\n", subject, cause);
    exit(1);
}

static void check(bake_runtime* runtime, bake_result result) {
    if (result != BAKE_OK) quit("the runtime", bake_runtime_message(runtime));
}

/* A game has its own window and context. This ends the present one, if there is one, and starts another. */
static void new_context(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    if (!eglInitialize(display, NULL, NULL)) quit("EGL", "it does not start");
    if (eglGetCurrentContext() != EGL_NO_CONTEXT) eglDestroyContext(display, eglGetCurrentContext());
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    if (context == EGL_NO_CONTEXT || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context))
        quit("EGL", "it has no OpenGL ES 3.0");
}

/* The caller frees the bytes. */
static void* read_file(const char* folder, const char* name, size_t* size) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE* file = fopen(path, "rb");
    const long length = file != NULL && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    void* bytes = length >= 0 ? malloc((size_t)length + 1) : NULL;
    if (bytes == NULL) quit(path, "it cannot be read");
    rewind(file);
    *size = fread(bytes, 1, (size_t)length, file);
    fclose(file);
    return bytes;
}

/* For the first start, and again for each new context. */
static void load(bake_runtime* runtime, const char* folder) {
    size_t size = 0;
    void* bytes = read_file(folder, "lighting.bin", &size);
    /* mean_light() reads floats. A game passes BAKE_TARGET_AUTO. */
    check(runtime, bake_runtime_load(runtime, bytes, size, BAKE_TARGET_HALF_FLOATS));
    free(bytes);
    for (size_t page = 0; page < bake_runtime_page_count(runtime); ++page) {
        char name[64];
        snprintf(name, sizeof name, "lighting_page_%zu.bin", page);
        bytes = read_file(folder, name, &size);
        check(runtime, bake_runtime_load_page(runtime, page, bytes, size));
        free(bytes);
    }
}

/* A game draws its scene with the page's texture and scale. This reads them back instead. */
static double mean_light(bake_runtime* runtime) {
    bake_page page;
    check(runtime, bake_runtime_get_page(runtime, 0, &page));
    const size_t texels = (size_t)page.size * (size_t)page.size;
    float* rgba = calloc(texels, 4 * sizeof(float));
    if (rgba == NULL) quit("the game", "there is no memory left");
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, page.lightmap, 0);
    glReadPixels(0, 0, page.size, page.size, GL_RGBA, GL_FLOAT, rgba);
    glDeleteFramebuffers(1, &framebuffer);
    double sum = 0;
    for (size_t texel = 0; texel < texels; ++texel) sum += rgba[4 * texel + 1];
    free(rgba);
    return sum * page.scale / (double)texels;
}

int main(int count, char** words) {
    if (count < 2 || count > 3) quit("usage", "c-game EXPORT [LIGHT]");
    new_context();
    if (bake_use_gl_loader(eglGetProcAddress) != BAKE_OK) quit("EGL", "it lacks a function of OpenGL ES 3.0");
    bake_runtime* runtime = bake_runtime_create();
    load(runtime, words[1]);
    size_t lamp = 0;
    if (count == 3) check(runtime, bake_runtime_find_light(runtime, words[2], &lamp));

    for (int step = 0; step <= FADE_STEPS; ++step) {
        const float level = 1 - (float)step / FADE_STEPS;
        check(runtime, bake_runtime_set_light(runtime, lamp, level, level, level));
        if (step == FADE_STEPS / 2) {
            puts("the context is lost");
            bake_context_lost();
            new_context();
            load(runtime, words[1]);
        }
        /* A game updates once in each frame. This runs frames until the budget has covered the change. */
        bake_work work;
        int frames = 0;
        do {
            check(runtime, bake_runtime_update(runtime, TEXELS_IN_A_FRAME, &work));
            ++frames;
        } while (work.waiting_texels > 0);
        printf("%s at %.2f, frames %d, mean light %g\n", bake_runtime_light_name(runtime, lamp), level, frames,
               mean_light(runtime));
    }
    bake_runtime_destroy(runtime);
    return 0;
}
