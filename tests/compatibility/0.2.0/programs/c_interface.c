/* Uses all that bake/runtime.h declares, on a stored export. It is written against release 0.2.0, and never edited. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <bake/runtime.h>
#include <stdio.h>
#include <string.h>

#define EXPECT(condition) expect(condition, #condition, __LINE__)

static int failures = 0;
static unsigned char bytes[1 << 20];

static void expect(int holds, const char* what, int line) {
    if (holds) return;
    fprintf(stderr, "line %d: %s does not hold\n", line, what);
    ++failures;
}

static void start_gl(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    EXPECT(eglInitialize(display, NULL, NULL));
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
}

/* Into `bytes`. Returns its size. */
static size_t read_file(const char* release, const char* name) {
    char path[4096];
    snprintf(path, sizeof path, "%s/folders/astc/%s", release, name);
    FILE* file = fopen(path, "rb");
    if (file == NULL) return 0;
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    return size;
}

/* Other languages have these numbers, and the order of each struct's fields, built in. */
static void check_numbers(void) {
    const bake_result results[] = {
        BAKE_OK,
        BAKE_ERROR_ARGUMENT,
        BAKE_ERROR_NOT_LOADED,
        BAKE_ERROR_NOT_AN_EXPORT,
        BAKE_ERROR_NEWER_FORMAT,
        BAKE_ERROR_CUT_OFF,
        BAKE_ERROR_DAMAGED,
        BAKE_ERROR_OTHER_EXPORT,
        BAKE_ERROR_NO_GL,
        BAKE_ERROR_CONTEXT_LOST,
        BAKE_ERROR_NO_ASTC,
        BAKE_ERROR_TOO_LARGE,
        BAKE_ERROR_NO_TARGET,
        BAKE_ERROR_OUT_OF_MEMORY,
        BAKE_ERROR_DRIVER,
    };
    for (int i = 0; i < 15; ++i) EXPECT((int)results[i] == i);
    EXPECT(BAKE_TARGET_AUTO == 0 && BAKE_TARGET_HALF_FLOATS == 1);
    EXPECT(BAKE_TARGET_PACKED_FLOATS == 2 && BAKE_TARGET_SRGB8 == 3);

    const bake_work work = {1, 2, 3};
    EXPECT(work.draws == 1 && work.texels == 2 && work.waiting_texels == 3 && sizeof work == 3 * sizeof(size_t));
    const bake_page page = {1, 2, 3, 4, 5};
    EXPECT(page.lightmap == 1 && page.scale == 2 && page.direction == 3 && page.shadowmask == 4 && page.size == 5);
    EXPECT(sizeof page == 20);
    const bake_cubemap sky = {1, 2, 3, 4, "5", {{6}}, {7}, {8}, {9}};
    EXPECT(sky.texture == 1 && sky.scale == 2 && sky.octaves == 3 && sky.last_mip == 4 && *sky.mip_function == '5');
    EXPECT(sky.sh[0][0] == 6 && sky.average[0] == 7 && sky.to_sun[0] == 8 && sky.sun_illuminance[0] == 9);
    const bake_shared shared = {sky, {0}, 1, 2, 3, 4};
    EXPECT(shared.environment.texture == 1 && shared.sheen.texture == 0 && shared.fgd == 1);
    EXPECT(shared.specular_occlusion == 2 && shared.reflections == 3 && shared.reflection_uniforms == 4);
    EXPECT(sizeof shared == 2 * (160 + sizeof(char*)) + 16);
    const bake_object_light light = {{{1}}, {2}, {3}};
    EXPECT(light.sh[0][0] == 1 && light.to_key[0] == 2 && light.key_illuminance[0] == 3 && sizeof light == 132);
    EXPECT(offsetof(bake_reflection_list, count) == 256 && BAKE_MAX_REFLECTION_PROBES == 64);
}

static void check_drawing(bake_runtime* runtime) {
    bake_page page;
    EXPECT(bake_runtime_get_page(runtime, 0, &page) == BAKE_OK);
    EXPECT(page.lightmap != 0 && page.direction != 0 && page.shadowmask != 0 && page.scale > 0 && page.size == 32);
    bake_shared shared;
    EXPECT(bake_runtime_get_shared(runtime, &shared) == BAKE_OK);
    EXPECT(shared.environment.texture != 0 && shared.environment.last_mip == 2 && shared.sheen.texture == 0);
    EXPECT(shared.fgd != 0 && shared.reflections != 0 && shared.reflection_uniforms != 0);
    EXPECT(strstr(bake_shader_file("ibl.glsl"), shared.environment.mip_function) != NULL);

    const float low[3] = {-1, 1, -1};
    const float high[3] = {1, 2, 1};
    bake_reflection_list list;
    EXPECT(bake_runtime_reflections_around(runtime, low, high, &list) == BAKE_OK);
    EXPECT(list.count == 1 && list.indices[0] == 0);
}

static void check_switching(bake_runtime* runtime) {
    size_t lantern = 1;
    EXPECT(bake_runtime_light_count(runtime) == 1 && strcmp(bake_runtime_light_name(runtime, 0), "提灯") == 0);
    EXPECT(bake_runtime_find_light(runtime, "提灯", &lantern) == BAKE_OK && lantern == 0);

    const float centre[3] = {0, 1, 0};
    bake_object_light on;
    bake_object_light off;
    bake_work work;
    EXPECT(bake_runtime_light_object(runtime, centre, 0.2f, &on) == BAKE_OK);
    EXPECT(bake_runtime_set_light(runtime, lantern, 0, 1, 1) == BAKE_OK);
    EXPECT(bake_runtime_update(runtime, BAKE_NO_BUDGET, &work) == BAKE_OK);
    EXPECT(work.draws > 0 && work.texels > 0 && work.waiting_texels == 0);
    EXPECT(bake_runtime_light_object(runtime, centre, 0.2f, &off) == BAKE_OK);
    EXPECT(off.sh[0][0] < on.sh[0][0] / 2 && off.sh[0][1] == on.sh[0][1]);
}

int main(int count, char** words) {
    if (count != 2) return 1;
    check_numbers();
    start_gl();
    const bake_gl_loader loader = eglGetProcAddress;
    const bake_gl_function function = loader("glClear");
    EXPECT(function != NULL && bake_use_gl_loader(loader) == BAKE_OK);

    bake_runtime* runtime = bake_runtime_create();
    size_t size = read_file(words[1], "lighting.bin");
    EXPECT(bake_runtime_load(runtime, bytes, size / 2, BAKE_TARGET_AUTO) == BAKE_ERROR_CUT_OFF);
    EXPECT(strlen(bake_runtime_message(runtime)) > 0);
    EXPECT(bake_runtime_load(runtime, bytes, size, BAKE_TARGET_AUTO) == BAKE_OK);
    EXPECT(bake_runtime_page_count(runtime) == 2);
    size = read_file(words[1], "lighting_page_0.bin");
    EXPECT(bake_runtime_load_page(runtime, 0, bytes, size) == BAKE_OK);
    if (failures > 0) return 1;

    check_drawing(runtime);
    check_switching(runtime);
    EXPECT(bake_runtime_drop_page(runtime, 0) == BAKE_OK);
    bake_context_lost();
    EXPECT(bake_runtime_update(runtime, BAKE_NO_BUDGET, NULL) == BAKE_ERROR_CONTEXT_LOST);
    bake_runtime_destroy(runtime);
    return failures == 0 ? 0 : 1;
}
