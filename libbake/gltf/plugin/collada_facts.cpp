#include "bake/gltf/plugin/collada_facts.h"

#include <pugixml.hpp>
#include <sstream>

namespace bake {
namespace {

constexpr float kHalfAngleOfADegree = kPi / 360;

/// Writers put their own values at any depth under <extra>.
std::optional<float> numberIn(pugi::xml_node light, std::string_view name) {
    const pugi::xml_node found = light.find_node([&](pugi::xml_node node) { return node.name() == name; });
    return found ? std::optional(found.text().as_float()) : std::nullopt;
}

/// <falloff_angle> is the whole cone, unless a writer's own values give a hot spot and an edge.
void readCone(pugi::xml_node source, Light& light) {
    const float stated = numberIn(source, "falloff_angle").value_or(180) * kHalfAngleOfADegree;
    const float exponent = numberIn(source, "falloff_exponent").value_or(0);
    light.innerConeAngle = light.outerConeAngle = stated;
    if (const std::optional<float> blend = numberIn(source, "spotblend")) {
        light.innerConeAngle = stated * (1 - *blend);
        return;
    }
    for (const char* edge : {"outer_cone", "falloff", "decay_falloff"}) {
        if (const std::optional<float> degrees = numberIn(source, edge)) {
            light.outerConeAngle = *degrees * kHalfAngleOfADegree;
            if (const auto hotSpot = numberIn(source, "hotspot_beam"))
                light.innerConeAngle = *hotSpot * kHalfAngleOfADegree;
            return;
        }
    }
    if (const std::optional<float> penumbra = numberIn(source, "penumbra_angle"); penumbra.value_or(0) != 0) {
        light.outerConeAngle += *penumbra * kPi / 180;  // on each side
    } else if (exponent > 0) {
        // The light goes as cos ^ exponent. The cone's soft edge runs from where that is nearly full to nearly gone.
        constexpr float kNearlyFull = 0.9f, kNearlyGone = 0.01f;
        light.outerConeAngle = std::min(stated, std::acos(std::pow(kNearlyGone, 1 / exponent)));
        light.innerConeAngle = std::min(light.outerConeAngle, std::acos(std::pow(kNearlyFull, 1 / exponent)));
    }
}

std::optional<Light> lightOf(pugi::xml_node source, const std::string& name, bool byBlender) {
    const pugi::xml_node shape = source.child("technique_common").first_child();
    const std::string_view type = shape.name();
    // Blender writes an area lamp as a point.
    constexpr float kBlenderArea = 4;
    if (byBlender && numberIn(source, "type") == kBlenderArea) return {};
    if (type != "point" && type != "spot" && type != "directional") return {};
    Light light{name};
    light.type = type == "point" ? LightType::Point : type == "spot" ? LightType::Spot : LightType::Directional;
    std::istringstream(shape.child_value("color")) >> light.intensity.x >> light.intensity.y >> light.intensity.z;
    light.intensity *= numberIn(source, "intensity").value_or(1);
    if (light.type == LightType::Spot) readCone(source, light);
    return light;
}

class ByteWriter : public pugi::xml_writer {
public:
    void write(const void* data, size_t size) override {
        appendBytes(bytes, {static_cast<const uint8_t*>(data), size});
    }

    Bytes bytes;
};

/// In the file's order, without recursion.
class NodeFinder : public pugi::xml_tree_walker {
public:
    bool for_each(pugi::xml_node& node) override {
        if (node.name() == std::string_view("node")) found.push_back(node);
        return true;
    }

    std::vector<pugi::xml_node> found;
};

}  // namespace

Bytes readColladaFacts(const std::string& xml, ModelFacts& facts) {
    pugi::xml_document document;
    if (!document.load_buffer(xml.data(), xml.size(), pugi::parse_default | pugi::parse_trim_pcdata,
                              pugi::encoding_utf8))
        throw Error("it is cut off, or not XML; export it again, or as glTF");
    const pugi::xml_node root = document.child("COLLADA");
    facts.format = ModelFormat::Collada;
    facts.hasLights = true;
    for (const pugi::xml_node contributor : root.child("asset").children("contributor"))
        facts.byBlender |= std::string_view(contributor.child_value("authoring_tool")).starts_with("Blender");

    std::map<std::string, pugi::xml_node> lights;
    for (const pugi::xml_node library : root.children("library_lights")) {
        for (const pugi::xml_node light : library.children("light"))
            lights[concat("#", light.attribute("id").value())] = light;
    }
    NodeFinder nodes;
    document.traverse(nodes);
    for (pugi::xml_node node : nodes.found) {
        std::string id = node.attribute("id").value();
        NodeFacts entry{node.attribute("name").value()};
        if (entry.name.empty()) entry.name = id.empty() ? node.attribute("sid").value() : id;
        if (id.empty() || facts.nodesById.contains(id)) {
            id = concat(kMadeUpId, facts.nodesById.size());
            node.remove_attribute("id");
            node.append_attribute("id") = id.c_str();
        }
        for (const pugi::xml_node instance : node.children("instance_light")) {
            const std::optional<Light> light =
                lightOf(lights[instance.attribute("url").value()], entry.name, facts.byBlender);
            if (light) {
                entry.lights.push_back({*light});
            } else {
                facts.leaveOutLight(entry.name);
            }
        }
        facts.nodesById[id] = std::move(entry);
    }
    ByteWriter writer;
    document.save(writer, "", pugi::format_raw);
    return std::move(writer.bytes);
}

}  // namespace bake
