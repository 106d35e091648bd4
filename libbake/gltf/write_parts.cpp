#include "bake/gltf/document.h"
#include "bake/gltf/gltf_parts.h"
#include "bake/image/png_jpeg.h"

namespace bake {
namespace {

int codeOf(Wrap wrap) {
    if (wrap == Wrap::Clamp) return kClampCode;
    return wrap == Wrap::Mirror ? kMirrorCode : kRepeatCode;
}

Json& extensionOf(Gltf& gltf, Json& owner, const char* name) {
    declareExtension(gltf, name);
    Json& extension = owner.at("extensions").at(name);
    extension.editMembers();
    return extension;
}

void setTexture(Gltf& gltf, Json& owner, const char* key, const TextureUse& use) {
    if (use.image >= 0) owner.at(key) = textureInfo(gltf, use);
}

/// The quaternion that turns -Z to the unit vector `forward`, keeping +Y up as far as it can.
Json rotationTowards(Vec3 forward) {
    const float yaw = std::atan2(-forward.x, -forward.z) / 2;
    const float pitch = std::atan2(forward.y, std::hypot(forward.x, forward.z)) / 2;
    return Json::array({std::cos(yaw) * std::sin(pitch), std::sin(yaw) * std::cos(pitch),
                        -std::sin(yaw) * std::sin(pitch), std::cos(yaw) * std::cos(pitch)});
}

}  // namespace

Json textureInfo(Gltf& gltf, const TextureUse& use) {
    const size_t sampler =
        gltf.json.at("samplers").push(Json::object({{"wrapS", codeOf(use.wrapU)}, {"wrapT", codeOf(use.wrapV)}}));
    if (use.nearest) gltf.json.at("samplers").at(sampler).at("magFilter") = kNearestCode;
    Json info = Json::object(
        {{"index", gltf.json.at("textures").push(Json::object({{"source", use.image}, {"sampler", sampler}}))}});
    if (use.uvSet != 0) info.at("texCoord") = use.uvSet;
    if (use.uAxis != Vec2{1, 0} || use.vAxis != Vec2{0, 1} || use.offset != Vec2{}) {
        const float width = length(use.uAxis);
        extensionOf(gltf, info, "KHR_texture_transform") =
            Json::object({{"offset", Json::array({use.offset.x, use.offset.y})},
                          {"rotation", std::atan2(-use.uAxis.y, use.uAxis.x)},
                          {"scale", Json::array({width, width > 0 ? cross(use.uAxis, use.vAxis) / width : 0})}});
    }
    return info;
}

size_t addMaterial(Gltf& gltf, const Material& material) {
    const Vec4 color = material.baseColor;
    Json pbr = Json::object(
        {{"baseColorFactor", Json::array({saturate(color.x), saturate(color.y), saturate(color.z), saturate(color.w)})},
         {"metallicFactor", saturate(material.metallic)},
         {"roughnessFactor", saturate(material.roughness)}});
    setTexture(gltf, pbr, "baseColorTexture", material.baseColorTexture);
    setTexture(gltf, pbr, "metallicRoughnessTexture", material.metallicRoughnessTexture);
    Json json =
        Json::object({{"name", material.name}, {"pbrMetallicRoughness", pbr}, {"doubleSided", material.doubleSided}});
    setTexture(gltf, json, "normalTexture", material.normalTexture);
    if (json.has("normalTexture")) json.at("normalTexture").at("scale") = material.normalScale;
    setTexture(gltf, json, "emissiveTexture", material.emissiveTexture);
    const float strength = std::max(maxComponent(material.emission), 1.0f);
    if (material.emission != Vec3{}) json.at("emissiveFactor") = material.emission / strength;
    if (strength > 1) extensionOf(gltf, json, "KHR_materials_emissive_strength").at("emissiveStrength") = strength;
    if (material.sheenColor != Vec3{}) {
        extensionOf(gltf, json, "KHR_materials_sheen") = Json::object(
            {{"sheenColorFactor", material.sheenColor}, {"sheenRoughnessFactor", material.sheenRoughness}});
    }
    if (material.transmission > 0) {
        Json transmission = Json::object({{"transmissionFactor", material.transmission}});
        setTexture(gltf, transmission, "transmissionTexture", material.transmissionTexture);
        extensionOf(gltf, json, "KHR_materials_transmission") = transmission;
    }
    if (material.unlit) extensionOf(gltf, json, "KHR_materials_unlit");
    if (material.alphaMode != AlphaMode::Opaque)
        json.at("alphaMode") = material.alphaMode == AlphaMode::Mask ? "MASK" : "BLEND";
    if (material.alphaMode == AlphaMode::Mask) json.at("alphaCutoff") = material.alphaCutoff;
    writeMarks(json, material.marks);
    return gltf.json.at("materials").push(std::move(json));
}

size_t addImage(Gltf& gltf, const Rgba8Image& image) {
    const size_t view = addView(gltf, encodePng(image));
    return gltf.json.at("images").push(Json::object({{"mimeType", "image/png"}, {"bufferView", view}}));
}

Json lightNode(Gltf& gltf, const Light& light) {
    const float strength = maxComponent(light.intensity);
    const char* type = light.type == LightType::Point  ? "point"
                       : light.type == LightType::Spot ? "spot"
                                                       : "directional";
    Json entry = Json::object({{"name", light.name},
                               {"type", type},
                               {"color", strength > 0 ? light.intensity / strength : Vec3{}},
                               {"intensity", strength}});
    if (std::isfinite(light.range)) entry.at("range") = light.range;
    if (light.type == LightType::Spot) {
        entry.at("spot") =
            Json::object({{"innerConeAngle", light.innerConeAngle}, {"outerConeAngle", light.outerConeAngle}});
    }
    if (light.radius > 0) editExtras(entry).at("bake_radius") = light.radius;
    const size_t index = extensionOf(gltf, gltf.json, "KHR_lights_punctual").at("lights").push(std::move(entry));
    Json node = Json::object(
        {{"name", light.name}, {"translation", light.position}, {"rotation", rotationTowards(light.direction)}});
    extensionOf(gltf, node, "KHR_lights_punctual").at("light") = index;
    return node;
}

Json primitiveOf(Gltf& gltf, const Surface& surface) {
    Json attributes =
        Json::object({{"POSITION", addAccessor(gltf, floatElements(surface.positions), ViewUse::Vertices, true)}});
    const auto add = [&](const std::string& name, const auto& values) {
        if (!values.empty()) attributes.at(name) = addAccessor(gltf, floatElements(values));
    };
    add("NORMAL", surface.normals);
    add("TANGENT", surface.tangents);
    add("COLOR_0", surface.colors);
    for (size_t set = 0; set < surface.uvs.size(); ++set) add(concat("TEXCOORD_", set), surface.uvs[set]);
    return Json::object(
        {{"attributes", attributes}, {"indices", addIndices(gltf, surface.triangles)}, {"material", surface.material}});
}

Document toDocument(const Scene& scene) {
    Gltf gltf{Json::object({{"asset", Json::object({{"version", "2.0"}, {"generator", "bake"}})}, {"scene", 0}})};
    for (const Rgba8Image& image : scene.images) addImage(gltf, image);
    for (const Material& material : scene.materials) addMaterial(gltf, material);
    std::vector<Json> nodes(scene.nodes.size()), primitives(scene.nodes.size());
    for (const Surface& surface : scene.surfaces) primitives[surface.node].push(primitiveOf(gltf, surface));
    for (const Light& light : scene.lights) nodes[light.node] = lightNode(gltf, light);
    for (const Camera& camera : scene.cameras) {
        const Json lens = Json::object({{"yfov", camera.verticalFov}, {"znear", 0.05}});
        const size_t index =
            gltf.json.at("cameras").push(Json::object({{"type", "perspective"}, {"perspective", lens}}));
        const Mat4& pose = scene.nodes[camera.node].worldFromNode;
        nodes[camera.node] = Json::object({{"camera", index},
                                           {"translation", pose.columns[3].xyz()},
                                           {"rotation", rotationTowards(-pose.columns[2].xyz())}});
    }
    Json roots = Json::array();
    for (size_t index = 0; index < nodes.size(); ++index) {
        Json& node = nodes[index];
        const Mat4& pose = scene.nodes[index].worldFromNode;
        if (!primitives[index].null()) {
            node.at("mesh") = gltf.json.at("meshes").push(Json::object({{"primitives", primitives[index]}}));
        } else if (node.null()) {
            node = Json::object(
                {{"translation", pose.columns[3].xyz()}, {"scale", Vec3::all(length(pose.columns[0].xyz()))}});
        }
        node.at("name") = scene.nodes[index].name;
        writeMarks(node, scene.nodes[index].marks);
        roots.push(gltf.json.at("nodes").push(std::move(node)));
    }
    gltf.json.at("scenes").push(Json::object({{"nodes", roots}}));
    return Document(std::move(gltf));
}

}  // namespace bake
