// Records the rays of a cone bake as they reach Embree, then times each of Embree's calls on those rays alone.
#include <embree3/rtcore.h>

#include "bake/core/parallel.h"
#include "bake/format/json.h"
#include "bake/gltf/flatten.h"
#include "bake/occlusion/cones.h"
#include "common/tool.h"

// The linker's --wrap gives Embree's functions these names, and sends the library's calls to those at the end.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" decltype(rtcIntersect8) __real_rtcIntersect8;
extern "C" decltype(rtcIntersect16) __real_rtcIntersect16;
// NOLINTEND(readability-identifier-naming)

namespace bake {
namespace {

constexpr size_t kBlock = 4096;

struct Recording {
    RTCScene scene = nullptr;
    std::vector<RTCRay> rays;

    template <class Lanes>
    void add(const int* valid, RTCScene traced, const Lanes& r) {
        if (scene == nullptr) rtcRetainScene(scene = traced);
        for (size_t i = 0; i < std::size(r.tfar); ++i) {
            if (valid[i] != 0)
                rays.push_back({r.org_x[i], r.org_y[i], r.org_z[i], 0, r.dir_x[i], r.dir_y[i], r.dir_z[i], 0, r.tfar[i],
                                r.mask[i], 0, 0});
        }
    }
} recording;

RTCIntersectContext contextWith(RTCIntersectContextFlags flags) {
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    context.flags = flags;
    return context;
}

RTCRayHit queryOf(const RTCRay& ray) { return {ray, {.geomID = RTC_INVALID_GEOMETRY_ID}}; }

void singly(std::span<const RTCRay> rays, RTCIntersectContext& context) {
    for (const RTCRay& ray : rays) {
        RTCRayHit query = queryOf(ray);
        rtcIntersect1(recording.scene, &context, &query);
    }
}

void asStream(std::span<const RTCRay> rays, RTCIntersectContext& context) {
    std::array<RTCRayHit, 64> queries;
    for (size_t first = 0; first < rays.size(); first += queries.size()) {
        const size_t count = std::min(queries.size(), rays.size() - first);
        std::ranges::transform(rays.subspan(first, count), queries.begin(), queryOf);
        rtcIntersect1M(recording.scene, &context, queries.data(), unsigned(count), sizeof(RTCRayHit));
    }
}

template <class Packet, auto Intersect>
void inPackets(std::span<const RTCRay> rays, RTCIntersectContext& context) {
    constexpr size_t kWidth = sizeof(Packet::ray.tfar) / sizeof(float);
    alignas(64) std::array<int, kWidth> valid;
    valid.fill(-1);
    Packet query{};
    for (size_t first = 0; first + kWidth <= rays.size(); first += kWidth) {
        for (size_t i = 0; i < kWidth; ++i) {
            const RTCRay& ray = rays[first + i];
            query.ray.org_x[i] = ray.org_x;
            query.ray.org_y[i] = ray.org_y;
            query.ray.org_z[i] = ray.org_z;
            query.ray.dir_x[i] = ray.dir_x;
            query.ray.dir_y[i] = ray.dir_y;
            query.ray.dir_z[i] = ray.dir_z;
            query.ray.tfar[i] = ray.tfar;
            query.ray.mask[i] = ray.mask;
            query.hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
        }
        Intersect(valid.data(), recording.scene, &context, &query);
    }
}

double secondsOf(void (*loop)(std::span<const RTCRay>, RTCIntersectContext&), RTCIntersectContextFlags flags) {
    const auto start = std::chrono::steady_clock::now();
    parallelBlocks(recording.rays.size(), kBlock, [&](size_t begin, size_t end) {
        RTCIntersectContext context = contextWith(flags);
        loop(std::span(recording.rays).subspan(begin, end - begin), context);
    });
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

struct Options {
    Path input, output;
};

void declare(Flags& flags, Options& options) {
    flags.path("MESH", "", options.input, "A scene with normals.").required();
    flags.output("FILE", options.output, "JSON: the count of rays, and the seconds that each call takes.");
}

void work(const Options& options, Run& run) {
    const Scene scene = readScene(options.input, Images::Coverage, run.journal);
    withThreads(1, [&] { bakeVertexCones(scene, {}, run.journal); });
    const auto any = RTC_INTERSECT_CONTEXT_FLAG_INCOHERENT, coherent = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
    const Json seconds =
        Json::object({{"rtcIntersect1", secondsOf(singly, any)},
                      {"rtcIntersect4", secondsOf(inPackets<RTCRayHit4, rtcIntersect4>, any)},
                      {"rtcIntersect8", secondsOf(inPackets<RTCRayHit8, __real_rtcIntersect8>, any)},
                      {"rtcIntersect16", secondsOf(inPackets<RTCRayHit16, __real_rtcIntersect16>, any)},
                      {"rtcIntersect1M", secondsOf(asStream, any)},
                      {"rtcIntersect1M, coherent", secondsOf(asStream, coherent)}});
    rtcReleaseScene(recording.scene);
    run.outputs.add(options.output, Json::object({{"rays", recording.rays.size()}, {"seconds", seconds}}).dump());
}

}  // namespace
}  // namespace bake

// NOLINTBEGIN(readability-identifier-naming)
extern "C" void __wrap_rtcIntersect8(const int* valid, RTCScene scene, RTCIntersectContext* context,
                                     RTCRayHit8* query) {
    bake::recording.add(valid, scene, query->ray);
    __real_rtcIntersect8(valid, scene, context, query);
}
extern "C" void __wrap_rtcIntersect16(const int* valid, RTCScene scene, RTCIntersectContext* context,
                                      RTCRayHit16* query) {
    bake::recording.add(valid, scene, query->ray);
    __real_rtcIntersect16(valid, scene, context, query);
}
// NOLINTEND(readability-identifier-naming)

int main(int argc, char** argv) {
    return bake::runTool(argc, argv,
                         {"ray-loop", "Times Embree alone on the rays of a cone bake.", "gallery.glb -o loop.json"},
                         bake::declare, bake::work);
}
