#include "bake/gltf/extensions.h"

namespace bake {
namespace {

constexpr std::string_view kRead[] = {"EXT_mesh_gpu_instancing",
                                      "EXT_meshopt_compression",
                                      "EXT_texture_avif",
                                      "EXT_texture_webp",
                                      "KHR_draco_mesh_compression",
                                      "KHR_lights_punctual",
                                      "KHR_materials_emissive_strength",
                                      "KHR_materials_ior",
                                      "KHR_materials_pbrSpecularGlossiness",
                                      "KHR_materials_sheen",
                                      "KHR_materials_specular",
                                      "KHR_materials_transmission",
                                      "KHR_materials_unlit",
                                      "KHR_materials_volume",
                                      "KHR_mesh_quantization",
                                      "KHR_meshopt_compression",
                                      "KHR_node_visibility",
                                      "KHR_texture_transform",
                                      "MSFT_lod",
                                      "MSFT_texture_dds"};

/// A part of the name of each that adds lights or surfaces, or lets light through one.
constexpr std::string_view kChangingLight[] = {
    "_lights", "_lighting", "diffuse_transmission", "transluc",         "thin_transparency", "subsurface",
    "scatter", "splatting", "_techniques",          "_materials_common"};

constexpr const char* kUndrawn[] = {"KHR_materials_anisotropy", "KHR_materials_clearcoat", "KHR_materials_dispersion",
                                    "KHR_materials_iridescence"};

bool isRead(const std::string& name) { return std::ranges::count(kRead, name) > 0; }

}  // namespace

void warnOfUnreadExtensions(const Gltf& gltf, Journal& journal) {
    const Json& least = gltf.json["asset"]["minVersion"];
    if (least.kind() == Json::Kind::String && least.text() != "2.0")
        journal.warn(concat(gltf.source, ": it needs glTF ", least.text(), ", and is read as 2.0"));
    const auto warn = [&](const std::string& name) {
        journal.warn(concat(gltf.source, ": the extension ", name,
                            " is not read, so what it adds is left out; export without it"));
    };
    for (const Json& name : gltf.json["extensionsRequired"].items()) {
        if (!isRead(name.text())) warn(name.text());
    }
    for (const Json& entry : gltf.json["extensionsUsed"].items()) {
        const std::string name = entry.text();
        const auto inName = [&](std::string_view part) { return name.find(part) != std::string::npos; };
        if (!isRead(name) && std::ranges::any_of(kChangingLight, inName)) warn(name);
    }
}

void warnOfUndrawnExtensions(const Gltf& gltf, Journal& journal) {
    for (const Json& material : gltf.json["materials"].items()) {
        for (const char* name : kUndrawn) {
            if (material["extensions"].has(name)) journal.warn(concat(gltf.source, ": ", name, " is not drawn"));
        }
    }
}

}  // namespace bake
