#include "bake/preview/draw_list.h"

#include "bake/preview/local_light.h"
#include "bake/preview/texture_places.h"
#include "bake/runtime/shader_pack.h"
#include "bake/scene/surface_point.h"

namespace bake {
namespace {

std::array<uint16_t, 4> unorm16(Vec4 v) {
    const auto encode = [](float value) { return uint16_t(std::lrint(saturate(value) * 65535)); };
    return {encode(v.x), encode(v.y), encode(v.z), encode(v.w)};
}

Vec2 uvOf(const Surface& surface, const TextureUse& use, size_t vertex) {
    const bool present = size_t(use.uvSet) < surface.uvs.size() && !surface.uvs[use.uvSet].empty();
    const Vec2 uv = present ? surface.uvs[use.uvSet][vertex] : Vec2{};
    return use.uAxis * uv.x + use.vAxis * uv.y + use.offset;
}

void addVertices(const Surface& surface, const Material& material, const LightmapPlace& place, DrawList& list,
                 Box& bounds) {
    const TexturePlaces places(material);
    const auto base = uint32_t(list.vertices.size());
    for (size_t i = 0; i < surface.positions.size(); ++i) {
        const Vec3 normal = surface.normals.empty() ? Vec3{0, 1, 0} : surface.normals[i];
        const Vec2 lightmap = place(uvOf(surface, {.uvSet = 1}, i));
        const Vec2 cone = uvOf(surface, surface.coneTexture, i);
        const Vec2 first = uvOf(surface, places.first(), i), second = uvOf(surface, {.uvSet = places.secondSet()}, i);
        list.vertices.push_back(
            {surface.positions[i],
             normal,
             surface.tangents.empty() ? Vec4{1, 0, 0, 1} : surface.tangents[i],
             {first.x, first.y, second.x, second.y},
             {lightmap.x, lightmap.y, cone.x, cone.y},
             unorm16(surface.colors.empty() ? Vec4{1, 1, 1, 1} : surface.colors[i]),
             unorm16(encodeCone(surface.cones.empty() ? VisibilityCone{normal} : surface.cones[i]))});
    }
    for (const Triangle& triangle : surface.triangles) {
        for (const uint32_t vertex : triangle) {
            list.indices.push_back(base + vertex);
            bounds.add(surface.positions[vertex]);
        }
    }
}

std::array<Vec3, 3> normalMatrixOf(const Mat4& transform) {
    const Vec3 x = transform.columns[0].xyz(), y = transform.columns[1].xyz(), z = transform.columns[2].xyz();
    const float scale = std::copysign(1 / (length(cross(x, y)) + length(cross(y, z)) + 1e-30f), dot(cross(x, y), z));
    return {cross(y, z) * scale, cross(z, x) * scale, cross(x, y) * scale};
}

Draw drawOf(const StageSet& set, const Surface& surface, DrawList& list) {
    const Scene& scene = set.scene;
    const Material& material = scene.materials[surface.material];
    Draw draw{uint32_t(list.indices.size()), uint32_t(3 * surface.triangles.size())};
    Box bounds;
    draw.surface = size_t(&surface - scene.surfaces.data());
    const LightmapPlace place = set.placeOf(draw.surface);
    addVertices(surface, material, place, list, bounds);
    draw.page = size_t(place.page);
    draw.centre = bounds.centre();
    draw.radius = maxComponent(bounds.size()) / 2;
    draw.emission = material.emission;
    draw.emissionSwitch = set.switchOf(surface);
    draw.lightmapped = set.baked.lightmap && !lightmapUvs(scene, surface).empty();
    draw.doubleSided = material.doubleSided;
    draw.blended = material.translucent();
    draw.castsShadow = !draw.blended && surface.role.blocks;
    draw.moves = scene.castsLiveShadow(surface) || (!draw.lightmapped && scene.isBaked(surface));
    if (!surface.role.backdrop && !bounds.empty()) {
        list.shadowedBounds.add(bounds.low);
        list.shadowedBounds.add(bounds.high);
    }

    const auto useImage = [&](const char* sampler, const TextureUse& use, bool srgb, bool mips = true) {
        const bool present = use.image >= 0 && !scene.images[use.image].pixels.empty();
        const DrawImage image =
            present ? DrawImage{use.image, srgb, mips, use.wrapU, use.wrapV, use.nearest} : DrawImage{};
        draw.images[sampler] = size_t(std::ranges::find(list.images, image) - list.images.begin());
        if (draw.images[sampler] == list.images.size()) list.images.push_back(image);
        return present;
    };
    const auto option = [&](const char* name, bool on) {
        if (on) draw.options.emplace_back(name);
    };
    useImage("u_baseColorTexture", material.baseColorTexture, true);
    useImage("u_emissiveTexture", material.emissiveTexture, true);
    useImage("u_surfaceTexture", material.metallicRoughnessTexture, false);
    const bool coneTexture = useImage("u_coneTexture", surface.coneTexture, false, false);
    option("NORMAL_MAP", useImage("u_normalTexture", material.normalTexture, false) && !surface.tangents.empty());
    option("ALPHA_MASK", material.alphaMode == AlphaMode::Mask);
    option("SHEEN", material.sheenColor != Vec3{});
    option("LIGHTMAP", draw.lightmapped);
    option("PROBES", !draw.lightmapped && set.baked.bestProbes() != nullptr);
    option("SWITCHED_SKY", !draw.lightmapped && set.baked.bestProbes() == nullptr && set.skySwitch() >= 0);
    option("CONES", coneTexture || !surface.cones.empty());
    option("CONE_TEXTURE", coneTexture);
    option("UNLIT", material.unlit);
    option("CONE_TANGENT_SPACE", coneTexture && surface.coneTextureSpace == ConeSpace::Tangent);
    draw.uniforms = {
        {"u_baseColor", floatsOf(material.baseColor)},
        {"u_surface", {material.metallic, material.roughness, material.normalScale, material.transmission}},
        {"u_sheen",
         {material.sheenColor.x, material.sheenColor.y, material.sheenColor.z,
          std::max(material.sheenRoughness, 0.07f)}},
        {"u_unlitWhite", {1}},
        {"u_alphaCutoff", {material.alphaCutoff}},
        {"u_opaque", {material.alphaMode == AlphaMode::Blend ? 0.0f : 1.0f}}};
    draw.uniforms["u_dielectric"] = {material.dielectricF0.x, material.dielectricF0.y, material.dielectricF0.z,
                                     material.specular};
    draw.uniforms["u_volumeTint"] = floatsOf(volumeTransmittance(scene, surface));
    draw.uniforms["u_occlusionStrength"] = {material.occlusionStrength};

    struct Map {
        const char *name, *option;  ///< One with no option is always bound.
        const TextureUse& use;
        bool srgb;
    };
    const Map maps[] = {{"emissive", nullptr, material.emissiveTexture, true},
                        {"surface", nullptr, material.metallicRoughnessTexture, false},
                        {"normal", nullptr, material.normalTexture, false},
                        {"transmission", "TRANSMISSION_MAP", material.transmissionTexture, false},
                        {"occlusion", "OCCLUSION_MAP", material.occlusionTexture, false},
                        {"specular", "SPECULAR_MAP", material.specularTexture, false},
                        {"specularColor", "SPECULAR_COLOR_MAP", material.specularColorTexture, true},
                        {"sheenColor", "SHEEN_COLOR_MAP", material.sheenColorTexture, true},
                        {"sheenRoughness", "SHEEN_ROUGHNESS_MAP", material.sheenRoughnessTexture, false}};
    const TexturePlaces places(material);
    option("OWN_UVS", !places.alike());
    for (const Map& map : maps) {
        if (map.option != nullptr && map.use.image >= 0)
            option(map.option, useImage(concat("u_", map.name, "Texture").c_str(), map.use, map.srgb));
        if (!places.alike()) draw.uniforms[concat("u_", map.name, "Place")] = floatsOf(places.matrixOf(map.use));
    }
    if (coneTexture)
        draw.uniforms["u_worldFromConeSpace"] = floatsOf(normalMatrixOf(scene.nodes[surface.node].worldFromNode));
    addLocalLight(set, surface, bounds, draw);
    return draw;
}

void addCubemapOptions(const BakedCubemap& cubemap, const std::string& prefix, std::vector<std::string>& options) {
    options.push_back(concat(prefix, "_MIP ", mipFunctionOf(cubemap.mapping, cubemap.lobe)));
    if (cubemap.texture.format == PixelFormat::Rgbm8) options.push_back(prefix + "_RGBM");
}

}  // namespace

DrawList buildDrawList(const StageSet& set) {
    DrawList list;
    for (const Surface& surface : set.scene.surfaces) {
        if (!surface.role.drawn || isShadowSphereName(set.scene.nodes[surface.node].name)) continue;
        list.draws.push_back(drawOf(set, surface, list));
    }
    for (const uint32_t index : list.indices) list.bounds.add(list.vertices[index].position);
    const BakedFolder& baked = set.baked;
    if (!baked.directions.empty()) list.options.emplace_back("DIRECTION");
    if (baked.fgd) list.options.emplace_back("FGD");
    if (baked.specularOcclusion) list.options.emplace_back("SPECULAR_OCCLUSION_TABLE");
    if (baked.environment) {
        list.options.emplace_back("ENV");
        addCubemapOptions(*baked.environment, "ENV", list.options);
    }
    if (baked.sheen) {
        list.options.emplace_back("SHEEN_ENV");
        addCubemapOptions(*baked.sheen, "SHEEN", list.options);
    }
    return list;
}

const std::vector<std::string>& viewNames() {
    static const std::vector<std::string> names{
        "shaded", "diffuse",  "lightmap",      "probes",       "ambient-occlusion", "specular-occlusion",
        "cones",  "overflow", "texel-density", "shadow-splits"};
    return names;
}

const std::vector<std::string>& techniqueNames() {
    static const std::vector<std::string> names{
        "dominant-direction", "highlight-antialiasing", "multiple-scattering", "normalisation",  "ambient-occlusion",
        "specular-occlusion", "shadow-spheres",         "local-reflections",   "box-projection", "direction",
        "highlights",         "light-volumes"};
    return names;
}

std::string optionFor(const std::string& prefix, const std::string& name) {
    std::string option = prefix;
    for (const char letter : name) option += letter == '-' ? '_' : char(letter - 'a' + 'A');
    return option;
}

bool showsLight(const std::string& view) { return std::ranges::find(viewNames(), view) - viewNames().begin() < 4; }

}  // namespace bake
