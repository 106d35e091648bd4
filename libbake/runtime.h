/* The runtime for C99, and for any language that can call C. It draws a device export; docs/runtime.md is its manual.
 *
 * No function throws, or keeps a pointer that it was given. Those marked GL need the runtime's context current, and
 * leave its state as it was. One thread at a time may use a runtime. */
#ifndef BAKE_RUNTIME_H
#define BAKE_RUNTIME_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming): these are C's names */

/* Later releases may add codes, but keep these numbers. */
typedef enum bake_result {
    BAKE_OK = 0,
    BAKE_ERROR_ARGUMENT = 1,   /* A null pointer, no such light or page, or a value out of range. */
    BAKE_ERROR_NOT_LOADED = 2, /* No bake_runtime_load() has succeeded. */
    BAKE_ERROR_NOT_AN_EXPORT = 3,
    BAKE_ERROR_NEWER_FORMAT = 4,
    BAKE_ERROR_CUT_OFF = 5,
    BAKE_ERROR_DAMAGED = 6,
    BAKE_ERROR_OTHER_EXPORT = 7, /* The page's file is of another export, or of another page. */
    BAKE_ERROR_NO_GL = 8,        /* There are no functions of ES 3.0, or no such context is current. */
    BAKE_ERROR_CONTEXT_LOST = 9, /* Load the lighting and its pages again. */
    BAKE_ERROR_NO_ASTC = 10,     /* Load an export in ETC2 instead. */
    BAKE_ERROR_TOO_LARGE = 11,   /* For this device's textures. */
    BAKE_ERROR_NO_TARGET = 12,   /* The device cannot render to that bake_target. */
    BAKE_ERROR_OUT_OF_MEMORY = 13,
    BAKE_ERROR_DRIVER = 14 /* It refused a shader or a call. */
} bake_result;

/* What the pages are drawn into. */
typedef enum bake_target {
    BAKE_TARGET_AUTO = 0,          /* Half floats if the device can render to them, and else sRGB. */
    BAKE_TARGET_HALF_FLOATS = 1,   /* RGBA16F. */
    BAKE_TARGET_PACKED_FLOATS = 2, /* R11F_G11F_B10F: half the memory, and steps of 1.6% (3% in blue). */
    BAKE_TARGET_SRGB8 = 3          /* For any ES 3.0. It bands if one spot is far brighter than the rest. */
} bake_target;

#define BAKE_NO_BUDGET ((size_t)-1)
#define BAKE_MAX_REFLECTION_PROBES 64

typedef struct bake_runtime bake_runtime;

/* The process's GL */

typedef void (*bake_gl_function)(void);
typedef bake_gl_function (*bake_gl_loader)(const char* name);

/* Has every runtime call GLES through the functions that `loader` gives, such as eglGetProcAddress. Without it they
 * look for the system's library. No other thread may be in a runtime meanwhile. */
bake_result bake_use_gl_loader(bake_gl_loader loader);

/* Call it once when the context is lost. Every runtime forgets its GL names, so that it deletes none of the next
 * context's. Its lights and probes go on working, and bake_runtime_load() brings it back. */
void bake_context_lost(void);

/* Loading */

/* Null if there is no memory. */
bake_runtime* bake_runtime_create(void);
/* GL, unless the context is lost. It takes null. */
void bake_runtime_destroy(bake_runtime* runtime);

/* For people: the cause of this runtime's last error, and what to do. It lasts until the next error. Never null. */
const char* bake_runtime_message(const bake_runtime* runtime);

/* GL. Takes the bytes of lighting.bin, and drops every page. If the lights have the same names as before, they keep
 * their colours; otherwise they start at 1. After an error, all is as it was. */
bake_result bake_runtime_load(bake_runtime* runtime, const void* bytes, size_t size, bake_target target);

/* GL. Takes the bytes of lighting_page_N.bin, and draws all of that page in the present colours. */
bake_result bake_runtime_load_page(bake_runtime* runtime, size_t page, const void* bytes, size_t size);
/* GL. A page that is not loaded stays so. */
bake_result bake_runtime_drop_page(bake_runtime* runtime, size_t page);
size_t bake_runtime_page_count(const bake_runtime* runtime);

/* Lights */

size_t bake_runtime_light_count(const bake_runtime* runtime);
/* UTF-8, which lasts until the next load. Null if there is no such light. */
const char* bake_runtime_light_name(const bake_runtime* runtime, size_t light);
bake_result bake_runtime_find_light(bake_runtime* runtime, const char* name, size_t* light);
/* Multiplies the light's authored colour, from the next update. Each factor is from 0 to a million. */
bake_result bake_runtime_set_light(bake_runtime* runtime, size_t light, float red, float green, float blue);

typedef struct bake_work {
    size_t draws, texels;
    size_t waiting_texels; /* What the budget left for later. */
} bake_work;

/* GL. Call it once in each frame, before the scene's passes. It draws the tiles of lights that have changed, up to
 * about `budget` texels, and allocates nothing. `work` may be null. */
bake_result bake_runtime_update(bake_runtime* runtime, size_t budget, bake_work* work);

/* Drawing. A GL name is 0 if the export has no such part, the page is not loaded, or the context is lost. */

typedef struct bake_page {
    unsigned lightmap;
    float scale;        /* Irradiance / pi is a texel of `lightmap` times this. Any update may change it. */
    unsigned direction; /* For bake_lean(). */
    unsigned shadowmask;
    int size; /* The side of each, in texels. */
} bake_page;

bake_result bake_runtime_get_page(bake_runtime* runtime, size_t page, bake_page* result);

typedef struct bake_cubemap {
    unsigned texture;
    /* For bake_decodeOctaves(); or, if `octaves` is 0, for bake_decodeLinear(). */
    float scale, octaves;
    float last_mip;
    const char* mip_function; /* The name of the one in ibl.glsl that suits it. Null if there is no such cubemap. */
    float sh[9][3];           /* Its irradiance / pi, for BAKE_EVALUATE_SH. */
    float average[3];         /* For bake_normalisation(). */
    float to_sun[3], sun_illuminance[3]; /* Of a sun that was taken out of it, in lux; or zero. */
} bake_cubemap;

typedef struct bake_shared {
    bake_cubemap environment, sheen;
    unsigned fgd;
    unsigned specular_occlusion;  /* A 3D texture. */
    unsigned reflections;         /* For bake_fetchReflection(), ... */
    unsigned reflection_uniforms; /* ... and its uniform buffer. */
} bake_shared;

bake_result bake_runtime_get_shared(bake_runtime* runtime, bake_shared* result);

typedef struct bake_object_light {
    float sh[9][3];                      /* Irradiance / pi, for BAKE_EVALUATE_SH. */
    float to_key[3], key_illuminance[3]; /* One directional light, which is not in `sh`. */
} bake_object_light;

/* The baked light on a ball that moves, in the present colours. It is the probes', or else the sky's as it was baked.
 */
bake_result bake_runtime_light_object(bake_runtime* runtime, const float centre[3], float radius,
                                      bake_object_light* result);

typedef struct bake_reflection_list {
    float indices[BAKE_MAX_REFLECTION_PROBES]; /* Floats, for a uniform array of vec4. */
    size_t count;
} bake_reflection_list;

/* The reflection probes that a draw within this box of the world must consider, in their order. */
bake_result bake_runtime_reflections_around(bake_runtime* runtime, const float low[3], const float high[3],
                                            bake_reflection_list* result);

/* The text of a file of the shader pack, such as "ibl.glsl". It lasts for ever. Null if there is none. */
const char* bake_shader_file(const char* name);

/* NOLINTEND(readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

#endif
