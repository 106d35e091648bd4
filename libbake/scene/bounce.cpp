#include "bake/scene/bounce.h"

namespace bake {

// A dielectric reflects a share E at its surface, and its base colour of the rest: E + (1 - E) base. Over all angles of
// incidence, E is 9% for a polished one and 3% for a rough one. That lobe is too weak to be seen as a shape on other
// surfaces, so it counts as diffuse. A metal has nothing else, and keeps its lobe unless it is nearly as wide as a
// diffuse one.
BounceResponse bounceResponseAt(const Scene& scene, const SurfacePoint& point) {
    constexpr float kPolishedShare = 0.09f, kRoughShare = 0.03f;
    constexpr float kDiffuseMetal = 0.8f, kMirrorMetal = 0.5f;
    const Material& material = scene.materials[scene.surfaces[point.surface].material];
    const DiffuseResponse plain = diffuseResponseAt(scene, point);
    const Vec4 packed = textureAt(scene, material.metallicRoughnessTexture, Encoding::Linear, point);
    const float roughness = material.roughness * packed.y;
    const float metallic = material.metallic * packed.z;
    // What passes through is not reflected as well, so that glass gives no more light than it gets.
    const Vec3 absorbed = max(Vec3::all(1) - plain.passed - plain.reflected, Vec3{});
    const float specular = (kPolishedShare + (kRoughShare - kPolishedShare) * roughness) * glossOf(roughness);
    const float mirrorShare = metallic * saturate((kDiffuseMetal - roughness) / (kDiffuseMetal - kMirrorMetal));
    return {plain.reflected * (1 - mirrorShare) + absorbed * (specular * material.specular * (1 - metallic)),
            plain.reflected * mirrorShare, roughness};
}

}  // namespace bake
