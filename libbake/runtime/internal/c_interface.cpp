// bake/runtime.h, over DeviceRuntime.
#include <new>

#include "bake/runtime.h"
#include "bake/runtime/device_runtime.h"
#include "bake/runtime/probe_lighting.h"
#include "bake/runtime/shader_pack.h"

// NOLINTBEGIN(readability-identifier-naming): these are C's names

struct bake_runtime {
    bake::DeviceRuntime device;
    std::array<char, 1024> message{};  ///< No string, since it must be able to say that memory ran out.
};

namespace {

using namespace bake;

static_assert(BAKE_NO_BUDGET == kNoBudget && BAKE_MAX_REFLECTION_PROBES == kMaxReflectionProbes);
static_assert(int(LightTarget::HalfFloats) == BAKE_TARGET_HALF_FLOATS &&
              int(LightTarget::PackedFloats) == BAKE_TARGET_PACKED_FLOATS &&
              int(LightTarget::Srgb8) == BAKE_TARGET_SRGB8);

bake_result codeOf(LoadFault fault) {
    switch (fault) {
        case LoadFault::None: return BAKE_OK;
        case LoadFault::NotAnExport: return BAKE_ERROR_NOT_AN_EXPORT;
        case LoadFault::NewerFormat: return BAKE_ERROR_NEWER_FORMAT;
        case LoadFault::CutOff: return BAKE_ERROR_CUT_OFF;
        case LoadFault::OtherExport: return BAKE_ERROR_OTHER_EXPORT;
        case LoadFault::Damaged: break;
    }
    return BAKE_ERROR_DAMAGED;
}

bake_result codeOf(RuntimeFault fault) {
    switch (fault) {
        case RuntimeFault::None: return BAKE_OK;
        case RuntimeFault::BadArgument: return BAKE_ERROR_ARGUMENT;
        case RuntimeFault::NotLoaded: return BAKE_ERROR_NOT_LOADED;
        case RuntimeFault::NoGl: return BAKE_ERROR_NO_GL;
        case RuntimeFault::ContextLost: return BAKE_ERROR_CONTEXT_LOST;
        case RuntimeFault::NoAstc: return BAKE_ERROR_NO_ASTC;
        case RuntimeFault::TooLarge: return BAKE_ERROR_TOO_LARGE;
        case RuntimeFault::NoTarget: return BAKE_ERROR_NO_TARGET;
        case RuntimeFault::OutOfMemory: return BAKE_ERROR_OUT_OF_MEMORY;
        case RuntimeFault::Driver: break;
    }
    return BAKE_ERROR_DRIVER;
}

bake_result fail(bake_runtime& runtime, bake_result code, std::string_view message) {
    runtime.message[message.copy(runtime.message.data(), runtime.message.size() - 1)] = '\0';
    return code;
}

bake_result resultOf(bake_runtime& runtime, RuntimeFault fault) {
    return fault == RuntimeFault::None ? BAKE_OK : fail(runtime, codeOf(fault), runtime.device.message());
}

bake_result refuseFile(bake_runtime& runtime, const std::string& name, LoadFault fault) {
    return fail(runtime, codeOf(fault), concat(name, ": ", describe(fault)));
}

/// Runs `work` if there is a runtime and `pointersGiven`. The only exception that it can meet stays out of C's frames.
template <class Work>
bake_result guarded(bake_runtime* runtime, bool pointersGiven, const Work& work) {
    if (runtime == nullptr) return BAKE_ERROR_ARGUMENT;
    if (!pointersGiven) return fail(*runtime, BAKE_ERROR_ARGUMENT, "a pointer is null");
#ifdef __cpp_exceptions
    try {
        return work();
    } catch (const std::bad_alloc&) {
        return fail(*runtime, BAKE_ERROR_OUT_OF_MEMORY, "there is no memory left");
    }
#else
    return work();
#endif
}

/// The same, for what needs the lighting.
template <class Work>
bake_result ifLoaded(bake_runtime* runtime, bool pointersGiven, const Work& work) {
    return guarded(runtime, pointersGiven, [&] {
        const bool loaded = runtime->device.target() != LightTarget::Auto;
        return loaded ? work() : fail(*runtime, BAKE_ERROR_NOT_LOADED, "no lighting is loaded");
    });
}

/// The same, for what needs a page's number to be one of the export's.
template <class Work>
bake_result ifPageExists(bake_runtime* runtime, size_t page, bool pointersGiven, const Work& work) {
    return ifLoaded(runtime, pointersGiven, [&] {
        if (page < runtime->device.lighting().pageCount) return work();
        return fail(*runtime, BAKE_ERROR_ARGUMENT, concat("the export has no page ", page));
    });
}

template <class Floats, class Value>
void copyFloats(Floats& to, const Value& from) {
    static_assert(sizeof to == sizeof from);
    std::memcpy(&to, &from, sizeof to);
}

Vec3 vectorOf(const float* floats) { return {floats[0], floats[1], floats[2]}; }

bake_cubemap cubemapOf(const std::optional<DeviceCubemap>& cubemap, unsigned texture) {
    if (!cubemap) return {};
    bake_cubemap result{texture, cubemap->scale, cubemap->octaves, std::log2(float(cubemap->texture.shape.width)),
                        mipFunctionOf(cubemap->mapping, cubemap->lobe)};
    copyFloats(result.sh, cubemap->sh);
    copyFloats(result.average, cubemap->average());
    copyFloats(result.to_sun, cubemap->sunDirection);
    copyFloats(result.sun_illuminance, cubemap->sunIlluminance);
    return result;
}

}  // namespace

bake_result bake_use_gl_loader(bake_gl_loader loader) {
    if (loader == nullptr) return BAKE_ERROR_ARGUMENT;
    return useGlLoader(loader) ? BAKE_OK : BAKE_ERROR_NO_GL;
}

void bake_context_lost() { glContextLost(); }

bake_runtime* bake_runtime_create() { return new (std::nothrow) bake_runtime; }

void bake_runtime_destroy(bake_runtime* runtime) { delete runtime; }

const char* bake_runtime_message(const bake_runtime* runtime) {
    return runtime != nullptr ? runtime->message.data() : "the runtime is null";
}

bake_result bake_runtime_load(bake_runtime* runtime, const void* bytes, size_t size, bake_target target) {
    // C may pass any number, which C++ must not read as the enumeration.
    std::underlying_type_t<bake_target> number = 0;
    std::memcpy(&number, &target, sizeof number);
    return guarded(runtime, bytes != nullptr, [&] {
        if (unsigned(number) > BAKE_TARGET_SRGB8) return fail(*runtime, BAKE_ERROR_ARGUMENT, "there is no such target");
        DeviceLighting lighting;
        const LoadFault fault = parseDeviceLighting({static_cast<const uint8_t*>(bytes), size}, lighting);
        if (fault != LoadFault::None) return refuseFile(*runtime, kDeviceLightingFile, fault);
        return resultOf(*runtime, runtime->device.load(std::move(lighting), LightTarget(number)));
    });
}

bake_result bake_runtime_load_page(bake_runtime* runtime, size_t page, const void* bytes, size_t size) {
    return ifPageExists(runtime, page, bytes != nullptr, [&] {
        DevicePage parsed;
        const ByteSpan file{static_cast<const uint8_t*>(bytes), size};
        const LoadFault fault = parseDevicePage(file, runtime->device.lighting(), page, parsed);
        if (fault != LoadFault::None) return refuseFile(*runtime, devicePageFile(page), fault);
        return resultOf(*runtime, runtime->device.loadPage(page, parsed));
    });
}

bake_result bake_runtime_drop_page(bake_runtime* runtime, size_t page) {
    return ifPageExists(runtime, page, true, [&] {
        runtime->device.dropPage(page);
        return BAKE_OK;
    });
}

size_t bake_runtime_page_count(const bake_runtime* runtime) {
    return runtime != nullptr ? runtime->device.lighting().pageCount : 0;
}

size_t bake_runtime_light_count(const bake_runtime* runtime) {
    return runtime != nullptr ? runtime->device.lighting().lights.size() : 0;
}

const char* bake_runtime_light_name(const bake_runtime* runtime, size_t light) {
    return light < bake_runtime_light_count(runtime) ? runtime->device.lighting().lights[light].c_str() : nullptr;
}

bake_result bake_runtime_find_light(bake_runtime* runtime, const char* name, size_t* light) {
    return ifLoaded(runtime, name != nullptr && light != nullptr, [&] {
        const std::vector<std::string>& names = runtime->device.lighting().lights;
        const auto found = std::ranges::find(names, std::string_view(name));
        if (found == names.end())
            return fail(*runtime, BAKE_ERROR_ARGUMENT, concat("the export has no light '", name, "'"));
        *light = size_t(found - names.begin());
        return BAKE_OK;
    });
}

bake_result bake_runtime_set_light(bake_runtime* runtime, size_t light, float red, float green, float blue) {
    return guarded(runtime, true, [&] {
        return resultOf(*runtime, runtime->device.setLight(light, {red, green, blue}));
    });
}

bake_result bake_runtime_update(bake_runtime* runtime, size_t budget, bake_work* work) {
    return guarded(runtime, true, [&] {
        const RuntimeFault fault = runtime->device.update(budget);
        const UpdateWork& done = runtime->device.lastUpdate();
        if (work != nullptr) *work = {done.draws, done.texels, done.waitingTexels};
        return resultOf(*runtime, fault);
    });
}

bake_result bake_runtime_get_page(bake_runtime* runtime, size_t page, bake_page* result) {
    return ifPageExists(runtime, page, result != nullptr, [&] {
        const PageTextures textures = runtime->device.page(page);
        *result = {textures.lightmap, textures.scale, textures.direction, textures.shadowmask,
                   runtime->device.lighting().pageSize};
        return BAKE_OK;
    });
}

bake_result bake_runtime_get_shared(bake_runtime* runtime, bake_shared* result) {
    return ifLoaded(runtime, result != nullptr, [&] {
        const DeviceLighting& lighting = runtime->device.lighting();
        const SharedTextures textures = runtime->device.shared();
        *result = {cubemapOf(lighting.environment, textures.environment),
                   cubemapOf(lighting.sheen, textures.sheen),
                   textures.fgd,
                   textures.specularOcclusion,
                   textures.reflections,
                   textures.reflectionUniforms};
        return BAKE_OK;
    });
}

bake_result bake_runtime_light_object(bake_runtime* runtime, const float centre[3], float radius,
                                      bake_object_light* result) {
    return ifLoaded(runtime, centre != nullptr && result != nullptr, [&] {
        if (!isFinite(vectorOf(centre)) || !std::isfinite(radius) || radius < 0)
            return fail(*runtime, BAKE_ERROR_ARGUMENT, "a ball needs a finite centre, and a radius of 0 or more");
        const DeviceLighting& lighting = runtime->device.lighting();
        ObjectLight light;
        if (lighting.probes) {
            light = lightObject(*lighting.probes, vectorOf(centre), radius, runtime->device.colors());
        } else if (lighting.environment) {
            const DeviceCubemap& sky = *lighting.environment;
            light = {sky.sh, {sky.sunDirection, sky.sunIlluminance}};
        } else {
            return fail(*runtime, BAKE_ERROR_ARGUMENT, "the export has neither probes nor a sky; bake it with probes");
        }
        copyFloats(result->sh, light.sh);
        copyFloats(result->to_key, light.key.toLight);
        copyFloats(result->key_illuminance, light.key.illuminance);
        return BAKE_OK;
    });
}

bake_result bake_runtime_reflections_around(bake_runtime* runtime, const float low[3], const float high[3],
                                            bake_reflection_list* result) {
    return ifLoaded(runtime, low != nullptr && high != nullptr && result != nullptr, [&] {
        const std::optional<DeviceReflections>& reflections = runtime->device.lighting().reflections;
        ReflectionList list;
        if (reflections) list = reflectionsAround(reflections->probes, {vectorOf(low), vectorOf(high)});
        copyFloats(result->indices, list.indices);
        result->count = list.count;
        return BAKE_OK;
    });
}

// Each file is a whole string literal, so a zero follows it.
const char* bake_shader_file(const char* name) { return name != nullptr ? shaderFile(name).data() : nullptr; }

// NOLINTEND(readability-identifier-naming)
