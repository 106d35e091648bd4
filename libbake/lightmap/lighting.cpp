#include "bake/lightmap/lighting.h"

namespace bake {

Lighting::Lighting(const Scene& source, const LightLayers& assigned, const Environment* environment)
    : scene(source), layers(assigned), obstacles(source), sky(environment), places_(source.surfaces.size()) {
    for (size_t i = 0; i < scene.lights.size(); ++i) {
        if (scene.lights[i].intensity != Vec3{})
            lights.push_back({PunctualLight(scene.lights[i]), layers.ofLight[i], layers.realtime[i]});
    }
    if (sky.sun()) lights.push_back({PunctualLight(*sky.sun()), layers.ofEnvironment, false});

    std::vector<std::vector<Emitter>> byLayer(layers.count());
    for (uint32_t surface = 0; surface < scene.surfaces.size(); ++surface) {
        const Material& material = scene.materials[scene.surfaces[surface].material];
        traits.push_back({material.doubleSided, material.emission != Vec3{}, material.translucent()});
        const std::vector<Emitter> found = emittersOf(scene, surface);
        std::ranges::copy(found, std::back_inserter(byLayer[layers.ofSurface[surface]]));
        if (!found.empty()) places_[surface].resize(scene.surfaces[surface].triangles.size());
    }
    for (uint32_t layer = 0; layer < byLayer.size(); ++layer) {
        if (byLayer[layer].empty()) continue;
        emitters.push_back({EmitterTree(scene, std::move(byLayer[layer])), layer});
        uint32_t index = 0;
        for (const Emitter& emitter : emitters.back().tree.emitters())
            places_[emitter.surface][emitter.triangle] = {uint32_t(emitters.size() - 1), index++};
    }
}

ShadingPoint Lighting::shadingPoint(const SurfacePoint& point, const Foothold& foothold, bool back) const {
    const Surface& surface = scene.surfaces[point.surface];
    const float side = back ? -1 : 1;
    const Vec3 normal = normalAt(scene, point) * side;
    // Normals that point into the surface are a fault of the file.
    if (surface.normals.empty() || dot(normal, foothold.normal) < 0.05f) return {foothold.position, foothold.normal};
    std::array<float, 3> depths;
    for (size_t i = 0; i < 3; ++i) {
        const uint32_t vertex = surface.triangles[point.triangle][i];
        depths[i] = std::max(side * dot(surface.positions[vertex] - foothold.position, surface.normals[vertex]), 0.0f);
    }
    const float height = interpolate(depths[0], depths[1], depths[2], point.barycentrics);
    if (height < foothold.offset) return {foothold.position, normal};
    // The curved surface may pass through something near, and the ray must not start behind that.
    const bool clear = !solid.occluded(Ray{foothold.position, foothold.normal, 1.5f * height});
    return {foothold.position + foothold.normal * (clear ? height : 0), normal};
}

Vec3 Lighting::emittedAt(const SurfacePoint& point) const {
    const bool opaque = scene.materials[scene.surfaces[point.surface].material].alphaMode == AlphaMode::Opaque;
    return emissionAt(scene, point) * (opaque ? 1 : baseColorAt(scene, point).w);
}

float Lighting::emitterDensity(const SurfacePoint& point, const ShadingPoint& receiver) const {
    const Place place = places_[point.surface].empty() ? Place{} : places_[point.surface][point.triangle];
    if (place.tree == UINT32_MAX) return 0;
    return emitters[place.tree].tree.probability(place.emitter, receiver.origin, receiver.normal) * 2 /
           length(areaNormal(scene.surfaces[point.surface], point.triangle));
}

}  // namespace bake
