// Materials, lights and marks, between their structs and their JSON.
#pragma once

#include "bake/gltf/gltf.h"

namespace bake {

/// A sampler's wrapS and wrapT.
constexpr int kRepeatCode = 10497, kClampCode = 33071, kMirrorCode = 33648;
/// A sampler's magFilter.
constexpr int kNearestCode = 9728;

/// In a material's extras: see Material::oneSidedCopy.
constexpr const char* kOneSidedKey = "bake_one_sided_copy";

/// In the extras of a light's node: see masked_lights.h.
constexpr const char* kShadowmaskKey = "bake_shadowmask";

Material readMaterial(const Gltf& gltf, const Json& material);
TextureUse readTextureUse(const Gltf& gltf, const Json& info);
/// Position, direction and node are left for the caller.
Light readLight(const Json& light);
/// `marks`, overridden by what `owner` says in its extras.
Marks readMarks(const Json& owner, Marks marks, const Path& source, Journal& journal);
/// What recordNodeLayer() or recordMaterialLayer() wrote.
std::string readLayer(const Json& owner);

Json textureInfo(Gltf& gltf, const TextureUse& use);
/// These return the new entry's index.
size_t addMaterial(Gltf& gltf, const Material& material);
size_t addImage(Gltf& gltf, const Rgba8Image& image);
/// A node that holds the light, at its position and direction.
Json lightNode(Gltf& gltf, const Light& light);
/// The surface's vertices as they are.
Json primitiveOf(Gltf& gltf, const Surface& surface);
void writeMarks(Json& owner, const Marks& marks);

const char* nameOf(LightMode mode);

}  // namespace bake
