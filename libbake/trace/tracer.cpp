#include "bake/trace/tracer.h"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include "bake/core/instruction_set.h"
#include "bake/format/error.h"
#include "bake/trace/translucency.h"
#include "bake/trace/twins.h"

namespace bake {
namespace {

#if RTC_VERSION_MAJOR >= 4
struct Context {
    explicit Context(Spread spread) {
        rtcInitIntersectArguments(&nearest);
        rtcInitOccludedArguments(&any);
        if (spread == Spread::Wide) return;
        nearest.flags = RTC_RAY_QUERY_FLAG_COHERENT;
        any.flags = RTC_RAY_QUERY_FLAG_COHERENT;
    }
    void intersect(RTCScene scene, RTCRayHit* query) { rtcIntersect1(scene, query, &nearest); }
    void occluded(RTCScene scene, RTCRay* ray) { rtcOccluded1(scene, ray, &any); }
    void intersect(const int* valid, RTCScene scene, RTCRayHit8* rays) { rtcIntersect8(valid, scene, rays, &nearest); }
    void intersect(const int* valid, RTCScene scene, RTCRayHit16* rays) {
        rtcIntersect16(valid, scene, rays, &nearest);
    }
    void occluded(const int* valid, RTCScene scene, RTCRay8* rays) { rtcOccluded8(valid, scene, rays, &any); }
    void occluded(const int* valid, RTCScene scene, RTCRay16* rays) { rtcOccluded16(valid, scene, rays, &any); }

    RTCIntersectArguments nearest;
    RTCOccludedArguments any;
};
#else
struct Context : RTCIntersectContext {
    explicit Context(Spread spread) : RTCIntersectContext() {
        rtcInitIntersectContext(this);
        if (spread == Spread::Narrow) flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
    }
    void intersect(RTCScene scene, RTCRayHit* query) { rtcIntersect1(scene, this, query); }
    void occluded(RTCScene scene, RTCRay* ray) { rtcOccluded1(scene, this, ray); }
    void intersect(const int* valid, RTCScene scene, RTCRayHit8* rays) { rtcIntersect8(valid, scene, this, rays); }
    void intersect(const int* valid, RTCScene scene, RTCRayHit16* rays) { rtcIntersect16(valid, scene, this, rays); }
    void occluded(const int* valid, RTCScene scene, RTCRay8* rays) { rtcOccluded8(valid, scene, this, rays); }
    void occluded(const int* valid, RTCScene scene, RTCRay16* rays) { rtcOccluded16(valid, scene, this, rays); }
};
#endif

/// Every surface's mask has all of its bits, so a ray's may be any but zero, and can carry its lamp to the filter.
constexpr uint32_t kHighestBit = 1u << 31;
uint32_t maskOf(const Ray& ray) { return ray.lamp | kHighestBit; }

RTCRay toEmbree(const Ray& ray) {
    const Vec3 from = ray.origin, along = ray.direction;
    return {from.x, from.y, from.z, 0, along.x, along.y, along.z, 0, ray.reach, maskOf(ray), ray.viewer, 0};
}

/// Fills a packet with one group of `rays` after another, and calls `trace(valid, packet, first, count)` on each.
template <class Packet, class Trace>
void forEachPacket(std::span<const Ray> rays, const Trace& trace) {
    constexpr size_t kWidth = sizeof(Packet::ray.tfar) / sizeof(float);
    alignas(64) std::array<int, kWidth> valid;
    Packet packet;
    auto& lanes = packet.ray;
    std::ranges::fill(lanes.tnear, 0.0f);
    std::ranges::fill(lanes.time, 0.0f);
    std::ranges::fill(lanes.flags, 0u);
    for (size_t first = 0; first < rays.size(); first += kWidth) {
        const size_t count = std::min(kWidth, rays.size() - first);
        for (size_t i = 0; i < kWidth; ++i) {
            const Ray& ray = rays[first + std::min(i, count - 1)];
            valid[i] = i < count ? -1 : 0;
            lanes.org_x[i] = ray.origin.x;
            lanes.org_y[i] = ray.origin.y;
            lanes.org_z[i] = ray.origin.z;
            lanes.dir_x[i] = ray.direction.x;
            lanes.dir_y[i] = ray.direction.y;
            lanes.dir_z[i] = ray.direction.z;
            lanes.tfar[i] = ray.reach;
            lanes.mask[i] = maskOf(ray);
            lanes.id[i] = ray.viewer;
            packet.hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
        }
        trace(valid.data(), packet, first, count);
    }
}

/// A surface that is blended, but solid, has none.
bool mayHaveHoles(const Material& material, bool translucent) {
    return material.alphaMode == AlphaMode::Mask || (material.alphaMode == AlphaMode::Blend && translucent);
}

bool isFitting(const Role& role, uint32_t triangle, uint32_t mask) {
    return std::ranges::any_of(role.fittings, [&](const Fitting& fitting) {
        return (fitting.light | kHighestBit) == mask && std::ranges::binary_search(fitting.triangles, triangle);
    });
}

/// Lets rays through holes, where alpha covers nothing, and, `ByRole`, through what they do not meet.
template <bool ByRole>
void filterHits(const RTCFilterFunctionNArguments* query) {
    const auto& scene = *static_cast<const Scene*>(query->geometryUserPtr);
    const unsigned lanes = query->N;
    for (unsigned i = 0; i < lanes; ++i) {
        if (query->valid[i] == 0) continue;
        const SurfacePoint point{RTCHitN_geomID(query->hit, lanes, i),
                                 RTCHitN_primID(query->hit, lanes, i),
                                 {RTCHitN_u(query->hit, lanes, i), RTCHitN_v(query->hit, lanes, i)}};
        const bool passes = ByRole && (!meets(scene, RTCRayN_id(query->ray, lanes, i), point.surface) ||
                                       isFitting(scene.surfaces[point.surface].role, point.triangle,
                                                 RTCRayN_mask(query->ray, lanes, i)));
        if (passes || isInHole(scene, point)) query->valid[i] = 0;
    }
}

bool heedsRoles(Blockers blockers) {
    return blockers != Blockers::Drawn && blockers != Blockers::Backdrops && blockers != Blockers::Shown;
}

bool stops(const Scene& scene, const Surface& surface, bool translucent, Blockers blockers) {
    if (blockers == Blockers::Shown) return surface.role.drawn && !surface.triangles.empty();
    if (surface.triangles.empty() || !scene.takesPart(surface)) return false;
    if (blockers == Blockers::Backdrops) return surface.role.backdrop;
    if (blockers == Blockers::Drawn) return surface.role.drawn;
    return surface.role.blocks && (blockers == Blockers::All || translucent == (blockers == Blockers::Translucent));
}

/// Calls `visit(surface, triangle, radius)` for at least the triangles within `radius` of a place. `visit` may shrink
/// the radius, which is returned.
template <class Visit>
float forEachTriangleNear(RTCScene scene, Vec3 place, float radius, Visit visit) {
    RTCPointQuery sphere{place.x, place.y, place.z, 0, radius};
    RTCPointQueryContext context;
    rtcInitPointQueryContext(&context);
    const auto call = [](RTCPointQueryFunctionArguments* arguments) {
        const float before = arguments->query->radius;
        (*static_cast<Visit*>(arguments->userPtr))(arguments->geomID, arguments->primID, arguments->query->radius);
        return arguments->query->radius < before;
    };
    rtcPointQuery(scene, &sphere, &context, call, &visit);
    return sphere.radius;
}

}  // namespace

struct Tracer::State {
    const Scene& source;
    std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)> device{nullptr, rtcReleaseDevice};
    std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)> scene{nullptr, rtcReleaseScene};
    std::vector<bool> held;  ///< For each surface.

    /// For each surface that isPaired(), half of its triangles, and else 0. Embree gets only the fronts.
    std::vector<uint32_t> pairs;
    bool byRole;
    TwinFinder twins;
    bool wide = false;  ///< The processor traces 16 rays at once. Elsewhere Embree is slower with 16 than with 8.

    State(const Scene& from, bool withRoles)
        : source(from),
          held(from.surfaces.size()),
          pairs(from.surfaces.size()),
          byRole(withRoles),
          twins(from, withRoles, std::bind_front(&State::searchNear, this)) {}

    void searchNear(Vec3 place, float reach, const TwinFinder::Visit& visit) const {
        forEachTriangleNear(scene.get(), place, reach, [&](uint32_t surface, uint32_t triangle, float& radius) {
            if (visit(surface, triangle)) radius = 0;
        });
    }

    Hit hitOf(const Ray& ray, const SurfacePoint& point, float distance, Vec3 across) const {
        if (point.surface == RTC_INVALID_GEOMETRY_ID) return {};
        const bool backFace = dot(across, ray.direction) > 0;
        if (!backFace || pairs[point.surface] == 0) return {point, distance, backFace, across};
        const Vec2 swapped{point.barycentrics.y, point.barycentrics.x};
        return {{point.surface, point.triangle + pairs[point.surface], swapped}, distance, false, -across};
    }

    void attach(uint32_t index, bool translucent) {
        if (!scene) open();
        held[index] = true;
        const Surface& surface = source.surfaces[index];
        if (isPaired(surface)) pairs[index] = uint32_t(surface.triangles.size() / 2);
        twins.add(index);
        RTCGeometry mesh = rtcNewGeometry(device.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
        // Embree reads past the last vertex, so it gets a padded copy of them; the indices can be shared.
        void* vertices = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(Vec3),
                                                 surface.positions.size());
        if (vertices != nullptr) std::ranges::copy(surface.positions, static_cast<Vec3*>(vertices));
        rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, surface.triangles.data(), 0,
                                   sizeof(Triangle), surface.triangles.size() - pairs[index]);
        const bool special = byRole && (!surface.role.plain() || !surface.role.fittings.empty());
        if (special || mayHaveHoles(source.materials[surface.material], translucent)) {
            const RTCFilterFunctionN filter = special ? filterHits<true> : filterHits<false>;
            rtcSetGeometryUserData(mesh, const_cast<Scene*>(&source));
            rtcSetGeometryIntersectFilterFunction(mesh, filter);
            rtcSetGeometryOccludedFilterFunction(mesh, filter);
        }
        rtcSetGeometryMask(mesh, ~0u);
        rtcCommitGeometry(mesh);
        rtcAttachGeometryByID(scene.get(), mesh, index);
        rtcReleaseGeometry(mesh);
    }

    template <class Trace>
    void inPackets(std::span<const Ray> rays, const Trace& trace) const {
        if (wide) {
            forEachPacket<RTCRayHit16>(rays, trace);
        } else {
            forEachPacket<RTCRayHit8>(rays, trace);
        }
    }

    void open() {
        const std::string limit = instructionSetLimit();
        device.reset(rtcNewDevice(concat("frequency_level=simd512", limit.empty() ? "" : ",max_isa=", limit).c_str()));
        if (!device) throw Error("Embree cannot start on this processor");
        wide = rtcGetDeviceProperty(device.get(), RTC_DEVICE_PROPERTY_NATIVE_RAY16_SUPPORTED) != 0;
        scene.reset(rtcNewScene(device.get()));
        // Robust mode is watertight: no ray slips between two triangles of a sealed room. The build quality stays at
        // its default, whose tree does not depend on the thread count.
        rtcSetSceneFlags(scene.get(), RTC_SCENE_FLAG_ROBUST);
    }
};

Tracer::Tracer(const Scene& scene, Blockers blockers) : state_(std::make_unique<State>(scene, heedsRoles(blockers))) {
    const std::vector<bool> translucent = translucentSurfaces(scene);
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) {
        if (stops(scene, scene.surfaces[index], translucent[index], blockers))
            state_->attach(index, translucent[index]);
    }
    if (empty()) return;
    rtcCommitScene(state_->scene.get());
    const RTCError failure = rtcGetDeviceError(state_->device.get());
    if (failure == RTC_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (failure != RTC_ERROR_NONE) throw Error("Embree refused the scene with error ", int(failure));
}

Tracer::~Tracer() = default;

bool Tracer::empty() const { return !state_->scene; }

bool Tracer::holds(uint32_t surface) const { return state_->held[surface]; }

Hit Tracer::intersect(const Ray& ray) const {
    if (empty()) return {};
    RTCRayHit query{toEmbree(ray), {}};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    Context(Spread::Wide).intersect(state_->scene.get(), &query);
    const RTCHit& hit = query.hit;

    return state_->hitOf(ray, {hit.geomID, hit.primID, {hit.u, hit.v}}, query.ray.tfar, {hit.Ng_x, hit.Ng_y, hit.Ng_z});
}

bool Tracer::occluded(const Ray& ray) const {
    if (empty() || !(ray.reach > 0)) return false;
    RTCRay query = toEmbree(ray);
    Context(Spread::Wide).occluded(state_->scene.get(), &query);
    return query.tfar < 0;
}

void Tracer::intersect(std::span<const Ray> rays, std::span<Hit> hits, Spread spread) const {
    if (empty()) {
        std::fill_n(hits.begin(), rays.size(), Hit{});
        return;
    }
    state_->inPackets(rays, [&](const int* valid, auto& packet, size_t first, size_t count) {
        Context(spread).intersect(valid, state_->scene.get(), &packet);
        const auto& hit = packet.hit;
        for (size_t i = 0; i < count; ++i) {
            hits[first + i] = state_->hitOf(rays[first + i], {hit.geomID[i], hit.primID[i], {hit.u[i], hit.v[i]}},
                                            packet.ray.tfar[i], {hit.Ng_x[i], hit.Ng_y[i], hit.Ng_z[i]});
        }
    });
}

void Tracer::shorten(std::span<Ray> rays) const {
    if (empty()) return;
    state_->inPackets(rays, [&](const int* valid, auto& packet, size_t first, size_t count) {
        Context(Spread::Wide).intersect(valid, state_->scene.get(), &packet);
        for (size_t i = 0; i < count; ++i) rays[first + i].reach = packet.ray.tfar[i];
    });
}

void Tracer::occluded(std::span<const Ray> rays, std::span<uint8_t> blocked, Spread spread) const {
    if (empty()) {
        std::fill_n(blocked.begin(), rays.size(), 0);
        return;
    }
    state_->inPackets(rays, [&](const int* valid, auto& packet, size_t first, size_t count) {
        Context(spread).occluded(valid, state_->scene.get(), &packet.ray);
        for (size_t i = 0; i < count; ++i) blocked[first + i] = packet.ray.tfar[i] < 0 && rays[first + i].reach > 0;
    });
}

Hit Tracer::frontTwin(const Ray& ray, const Hit& hit) const { return state_->twins.frontOf(ray, hit); }

float Tracer::clearance(const Foothold& foothold, float limit) const {
    if (empty()) return limit;
    const auto shrink = [&](uint32_t index, uint32_t triangle, float& radius) {
        if (!meets(state_->source, foothold.surface, index)) return;
        const Surface& surface = state_->source.surfaces[index];
        Box bounds;
        float height = -INFINITY;
        for (const uint32_t vertex : surface.triangles[triangle]) {
            const Vec3 corner = surface.positions[vertex] - foothold.position;
            bounds.add(corner);
            height = std::max(height, dot(corner, foothold.normal));
        }
        if (height < -foothold.offset / 2) return;
        // A triangle is no nearer than its bounds, and no nearer than its plane.
        const Vec3 corner = surface.positions[surface.triangles[triangle][0]] - foothold.position;
        const float toBounds = length(max(max(bounds.low, -bounds.high), Vec3{}));
        const float toPlane = std::abs(dot(corner, normalize(areaNormal(surface, triangle), {})));
        radius = std::min(radius, std::max(toBounds, toPlane));
    };
    return forEachTriangleNear(state_->scene.get(), foothold.position, limit, shrink);
}

Vec3 Tracer::transmittance(const Ray& ray, const OnHit& onHit) const {
    return transmittance(ray, ray.reach > 0 ? intersect(ray) : Hit{}, onHit);
}

Vec3 Tracer::transmittance(Ray ray, Hit hit, const OnHit& onHit) const {
    constexpr int kMostLayers = 256;
    Vec3 passed = Vec3::all(1);
    float travelled = 0;
    for (int layer = 0; hit && layer < kMostLayers; ++layer) {
        travelled += hit.distance;
        if (onHit) onHit({hit.point, travelled, hit.backFace, hit.across}, passed);
        passed *= passedAt(state_->source, hit.point);
        ray.reach -= hit.distance;
        if (maxComponent(passed) == 0 || !(ray.reach > 0)) break;
        // Step off along the normal: at a grazing angle a step along the ray would meet the same surface again.
        ray.origin = footholdAt(state_->source, hit.point, hit.backFace ? Side::Front : Side::Back).position;
        hit = intersect(ray);
    }
    return passed;
}

}  // namespace bake
