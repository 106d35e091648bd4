#include "bake/trace/tracer.h"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include "bake/format/error.h"

namespace bake {
namespace {

constexpr size_t kPacket = 16;

#if RTC_VERSION_MAJOR >= 4
void intersect1(RTCScene scene, RTCRayHit* query) { rtcIntersect1(scene, query); }
void occluded1(RTCScene scene, RTCRay* ray) { rtcOccluded1(scene, ray); }
void intersect16(const int* valid, RTCScene scene, RTCRayHit16* query) { rtcIntersect16(valid, scene, query); }
void occluded16(const int* valid, RTCScene scene, RTCRay16* rays) { rtcOccluded16(valid, scene, rays); }
#else
struct Context : RTCIntersectContext {
    Context() : RTCIntersectContext() { rtcInitIntersectContext(this); }
    RTCIntersectContext* get() { return this; }
};
void intersect1(RTCScene scene, RTCRayHit* query) { rtcIntersect1(scene, Context().get(), query); }
void occluded1(RTCScene scene, RTCRay* ray) { rtcOccluded1(scene, Context().get(), ray); }
void intersect16(const int* valid, RTCScene scene, RTCRayHit16* query) {
    rtcIntersect16(valid, scene, Context().get(), query);
}
void occluded16(const int* valid, RTCScene scene, RTCRay16* rays) {
    rtcOccluded16(valid, scene, Context().get(), rays);
}
#endif

RTCRay toEmbree(const Ray& ray) {
    const Vec3 from = ray.origin, along = ray.direction;
    return {from.x, from.y, from.z, 0, along.x, along.y, along.z, 0, ray.reach, ~0u, 0, 0};
}

/// Fills a packet with the first 16 of `rays`, and marks the lanes that are in use.
void toEmbree(std::span<const Ray> rays, RTCRay16& packet, int* valid) {
    for (size_t i = 0; i < kPacket; ++i) {
        const Ray& ray = rays[std::min(i, rays.size() - 1)];
        valid[i] = i < rays.size() ? -1 : 0;
        packet.org_x[i] = ray.origin.x, packet.org_y[i] = ray.origin.y, packet.org_z[i] = ray.origin.z;
        packet.dir_x[i] = ray.direction.x, packet.dir_y[i] = ray.direction.y, packet.dir_z[i] = ray.direction.z;
        packet.tnear[i] = 0, packet.tfar[i] = ray.reach, packet.time[i] = 0, packet.mask[i] = ~0u;
        packet.id[i] = 0, packet.flags[i] = 0;
    }
}

void skipMaskedHits(const RTCFilterFunctionNArguments* query) {
    const auto& scene = *static_cast<const Scene*>(query->geometryUserPtr);
    const unsigned lanes = query->N;
    for (unsigned i = 0; i < lanes; ++i) {
        if (query->valid[i] == 0) continue;
        const SurfacePoint point{RTCHitN_geomID(query->hit, lanes, i),
                                 RTCHitN_primID(query->hit, lanes, i),
                                 {RTCHitN_u(query->hit, lanes, i), RTCHitN_v(query->hit, lanes, i)}};
        if (baseColorAt(scene, point).w == 0) query->valid[i] = 0;
    }
}

struct ClearanceQuery {
    const Scene& scene;
    Vec3 position, normal;
    float depth;
};

bool shrinkClearance(RTCPointQueryFunctionArguments* arguments) {
    const auto& query = *static_cast<const ClearanceQuery*>(arguments->userPtr);
    const Surface& surface = query.scene.surfaces[arguments->geomID];
    Box bounds;
    float height = -INFINITY;
    for (const uint32_t vertex : surface.triangles[arguments->primID]) {
        bounds.add(surface.positions[vertex] - query.position);
        height = std::max(height, dot(surface.positions[vertex] - query.position, query.normal));
    }
    if (height < -query.depth) return false;
    // A triangle is no nearer than its bounds, and no nearer than its plane.
    const Vec3 corner = surface.positions[surface.triangles[arguments->primID][0]] - query.position;
    const float distance = std::max(length(max(max(bounds.low, -bounds.high), Vec3{})),
                                    std::abs(dot(corner, normalize(areaNormal(surface, arguments->primID), {}))));
    if (distance >= arguments->query->radius) return false;
    arguments->query->radius = distance;
    return true;
}

bool blocks(const Scene& scene, const Surface& surface, Blockers blockers) {
    if (surface.triangles.empty() || scene.marksOf(surface).ignored) return false;
    const bool translucent = scene.materials[surface.material].translucent();
    return blockers == Blockers::All || translucent == (blockers == Blockers::Translucent);
}

}  // namespace

struct Tracer::State {
    const Scene& source;
    std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)> device{nullptr, rtcReleaseDevice};
    std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)> scene{nullptr, rtcReleaseScene};
    float offset = 0;

    explicit State(const Scene& from) : source(from) {}

    void attach(uint32_t index) {
        if (!scene) open();
        const Surface& surface = source.surfaces[index];
        RTCGeometry mesh = rtcNewGeometry(device.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
        // Embree reads past the last vertex, so it gets a padded copy of them; the indices can be shared.
        void* vertices = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(Vec3),
                                                 surface.positions.size());
        if (vertices != nullptr) std::ranges::copy(surface.positions, static_cast<Vec3*>(vertices));
        rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, surface.triangles.data(), 0,
                                   sizeof(Triangle), surface.triangles.size());
        if (source.materials[surface.material].alphaMode == AlphaMode::Mask) {
            rtcSetGeometryUserData(mesh, const_cast<Scene*>(&source));
            rtcSetGeometryIntersectFilterFunction(mesh, skipMaskedHits);
            rtcSetGeometryOccludedFilterFunction(mesh, skipMaskedHits);
        }
        rtcSetGeometryMask(mesh, ~0u);
        rtcCommitGeometry(mesh);
        rtcAttachGeometryByID(scene.get(), mesh, index);
        rtcReleaseGeometry(mesh);
    }

    void open() {
        device.reset(rtcNewDevice("frequency_level=simd512"));
        if (!device) throw Error("Embree cannot start on this processor");
        scene.reset(rtcNewScene(device.get()));
        // Robust mode is watertight: no ray slips between two triangles of a sealed room. The build quality stays at
        // its default, whose tree does not depend on the thread count.
        rtcSetSceneFlags(scene.get(), RTC_SCENE_FLAG_ROBUST);
    }
};

Tracer::Tracer(const Scene& scene, Blockers blockers) : state_(std::make_unique<State>(scene)) {
    const Box bounds = boundsOf(scene);
    const float extent = bounds.empty() ? 1 : maxComponent(max(abs(bounds.low), abs(bounds.high)));
    state_->offset = extent * 0x1p-18f;  // at least 32 units in the last place of any coordinate
    for (uint32_t index = 0; index < scene.surfaces.size(); ++index) {
        if (blocks(scene, scene.surfaces[index], blockers)) state_->attach(index);
    }
    if (empty()) return;
    rtcCommitScene(state_->scene.get());
    const RTCError failure = rtcGetDeviceError(state_->device.get());
    if (failure == RTC_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (failure != RTC_ERROR_NONE) throw Error("Embree refused the scene with error ", int(failure));
}

Tracer::~Tracer() = default;

bool Tracer::empty() const { return !state_->scene; }

float Tracer::offset() const { return state_->offset; }

Hit Tracer::intersect(const Ray& ray) const {
    if (empty()) return {};
    RTCRayHit query{toEmbree(ray), {}};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    intersect1(state_->scene.get(), &query);
    const RTCHit& hit = query.hit;
    if (hit.geomID == RTC_INVALID_GEOMETRY_ID) return {};
    return {{hit.geomID, hit.primID, {hit.u, hit.v}},
            query.ray.tfar,
            dot({hit.Ng_x, hit.Ng_y, hit.Ng_z}, ray.direction) > 0};
}

bool Tracer::occluded(const Ray& ray) const {
    if (empty() || !(ray.reach > 0)) return false;
    RTCRay query = toEmbree(ray);
    occluded1(state_->scene.get(), &query);
    return query.tfar < 0;
}

void Tracer::intersect(std::span<const Ray> rays, std::span<Hit> hits) const {
    if (empty()) return std::fill_n(hits.begin(), rays.size(), Hit{}), void();
    for (size_t first = 0; first < rays.size(); first += kPacket) {
        alignas(64) std::array<int, kPacket> valid;
        RTCRayHit16 query;
        toEmbree(rays.subspan(first), query.ray, valid.data());
        std::ranges::fill(query.hit.geomID, RTC_INVALID_GEOMETRY_ID);
        intersect16(valid.data(), state_->scene.get(), &query);
        const RTCHit16& hit = query.hit;
        for (size_t i = 0; i < std::min(kPacket, rays.size() - first); ++i) {
            hits[first + i] = hit.geomID[i] == RTC_INVALID_GEOMETRY_ID
                                  ? Hit{}
                                  : Hit{{hit.geomID[i], hit.primID[i], {hit.u[i], hit.v[i]}},
                                        query.ray.tfar[i],
                                        dot({hit.Ng_x[i], hit.Ng_y[i], hit.Ng_z[i]}, rays[first + i].direction) > 0};
        }
    }
}

void Tracer::occluded(std::span<const Ray> rays, std::span<uint8_t> blocked) const {
    if (empty()) return std::fill_n(blocked.begin(), rays.size(), 0), void();
    for (size_t first = 0; first < rays.size(); first += kPacket) {
        alignas(64) std::array<int, kPacket> valid;
        RTCRay16 query;
        toEmbree(rays.subspan(first), query, valid.data());
        occluded16(valid.data(), state_->scene.get(), &query);
        for (size_t i = 0; i < std::min(kPacket, rays.size() - first); ++i) {
            blocked[first + i] = query.tfar[i] < 0 && rays[first + i].reach > 0;
        }
    }
}

float Tracer::clearance(Vec3 position, Vec3 normal, float limit) const {
    if (empty()) return limit;
    RTCPointQuery sphere{position.x, position.y, position.z, 0, limit};
    RTCPointQueryContext context;
    rtcInitPointQueryContext(&context);
    ClearanceQuery query{state_->source, position, normal, offset() / 2};
    rtcPointQuery(state_->scene.get(), &sphere, &context, shrinkClearance, &query);
    return sphere.radius;
}

Vec3 Tracer::transmittance(Ray ray, const std::function<void(const Hit&, Vec3)>& onHit) const {
    constexpr int kMostLayers = 256;
    Vec3 passed = Vec3::all(1);
    for (int layer = 0; layer < kMostLayers && maxComponent(passed) > 0 && ray.reach > 0; ++layer) {
        const Hit hit = intersect(ray);
        if (!hit) break;
        if (onHit) onHit(hit, passed);
        passed *= diffuseResponseAt(state_->source, hit.point).passed;
        // Step off along the normal: at a grazing angle a step along the ray would meet the same surface again.
        const Vec3 normal = normalize(areaNormal(state_->source.surfaces[hit.point.surface], hit.point.triangle));
        ray.origin += ray.direction * hit.distance + normal * (hit.backFace ? offset() : -offset());
        ray.reach -= hit.distance;
    }
    return passed;
}

}  // namespace bake
