#include "bake/gltf/plugin/fbx_facts.h"

#include <sstream>

#include "bake/format/limits.h"
#include "bake/gltf/plugin/fbx_records.h"

namespace bake {
namespace {

using Matrix = aiMatrix4x4t<double>;
using Vector = aiVector3t<double>;

/// A property's record holds its name, type, label and flags, and then its value.
constexpr size_t kFlagsAt = 3, kValueAt = 4;
/// A model may hang from several parents, so a small file can describe a vast tree.
constexpr size_t kMostNodes = 1 << 20;

std::string nameOf(const FbxRecord& object) {
    const std::string& full = object[1].text;
    const size_t split = full.find("::");
    return split == std::string::npos ? full : full.substr(split + 2);
}

std::string trimmed(const std::string& text) {
    const size_t first = text.find_first_not_of(" \t\r\"");
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r\"") + 1 - first);
}

/// 3ds Max keeps its user properties in one text, as lines of `key = value`.
void addMaxProperties(std::string text, Json& extras) {
    for (const std::string_view escape : {"&cr;", "&lf;"}) {
        for (size_t at = 0; (at = text.find(escape, at)) != std::string::npos;) text.replace(at, escape.size(), "\n");
    }
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        const size_t equals = line.find('=');
        if (equals != std::string::npos) extras.at(trimmed(line.substr(0, equals))) = trimmed(line.substr(equals + 1));
    }
}

/// An enumeration's value is a place in the list of names after it.
Json customValue(const FbxRecord& property) {
    const FbxValue &value = property[kValueAt], &next = property[kValueAt + 1];
    if (value.isText) return value.text;
    if (next.isText) {
        std::istringstream names(next.text);
        std::string name;
        for (int64_t place = 0; std::getline(names, name, '~'); ++place) {
            if (place == value.whole) return name;
        }
    }
    if (property[1].text == "Bool" || property[1].text == "bool") return value.number != 0;
    Json numbers = Json::array();
    for (size_t i = kValueAt; i < property.values.size(); ++i) {
        if (!property[i].isText && std::isfinite(property[i].number)) numbers.push(property[i].number);
    }
    return numbers.size() == 1 ? numbers[0] : numbers;
}

/// An object's properties, over those of its class's template.
class Properties {
public:
    Properties(const FbxRecord& object, const FbxRecord& defaults)
        : own_(object.child("Properties70")), defaults_(defaults.child("Properties70")) {}

    double number(std::string_view name, double fallback) const {
        const FbxRecord* found = find(name);
        return found != nullptr && found->values.size() > kValueAt ? (*found)[kValueAt].number : fallback;
    }

    Vector vector(std::string_view name, double fallback = 0) const {
        const FbxRecord* found = find(name);
        if (found == nullptr) return Vector(fallback);
        return {(*found)[kValueAt].number, (*found)[kValueAt + 1].number, (*found)[kValueAt + 2].number};
    }

    Json custom() const {
        Json extras;
        for (const FbxRecord& property : own_.children) {
            const std::string& name = property[0].text;
            if (name == "UDP3DSMAX") {
                addMaxProperties(property[kValueAt].text, extras);
            } else if (property.values.size() > kValueAt &&
                       (property[kFlagsAt].text.find('U') != std::string::npos || name.starts_with("bake"))) {
                extras.at(name) = customValue(property);
            }
        }
        return extras;
    }

private:
    const FbxRecord* find(std::string_view name) const {
        for (const FbxRecord* table : {&own_, &defaults_}) {
            for (const FbxRecord& property : table->children) {
                if (property[0].text == name) return &property;
            }
        }
        return nullptr;
    }

    const FbxRecord &own_, &defaults_;
};

Matrix translation(const Vector& shift) {
    Matrix matrix;
    return Matrix::Translation(shift, matrix);
}

Matrix scaling(const Vector& scale) {
    Matrix matrix;
    return Matrix::Scaling(scale, matrix);
}

/// The identity for what has none: whatever hangs from a flattened node is flattened too.
Matrix inverse(Matrix matrix) { return matrix.Determinant() != 0 ? matrix.Inverse() : Matrix(); }

/// `order` is FBX's number for the order in which the axes are turned about.
Matrix rotation(const Vector& degrees, double order = 0) {
    constexpr std::array<unsigned, 3> kAxes[] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}};
    Matrix result;
    for (const unsigned axis : kAxes[order >= 0 && order < 6 ? size_t(order) : 0]) {
        Vector about(0);
        about[axis] = 1;
        Matrix turn;
        result = Matrix::Rotation(degrees[axis] * AI_MATH_PI / 180, about, turn) * result;
    }
    return result;
}

/// What a node hands down to its children.
struct Pose {
    Matrix worldFromNode, turn;  ///< `turn` is the product of the rotations alone.
    Vector scale{1, 1, 1};       ///< The node's own.
    Matrix nodeFromMeshes;       ///< The geometric transform, which children do not inherit.
};

/// Sets the node's pose, and returns the transform from it to its parent.
Matrix place(const Properties& model, const Pose& parent, Pose& pose) {
    const bool active = model.number("RotationActive", 1) != 0;
    const Matrix own = rotation(model.vector("Lcl Rotation"), active ? model.number("RotationOrder", 0) : 0);
    const Matrix turn =
        active ? rotation(model.vector("PreRotation")) * own * inverse(rotation(model.vector("PostRotation"))) : own;
    const Vector turnPivot = model.vector("RotationPivot"), scalePivot = model.vector("ScalingPivot");
    pose.scale = model.vector("Lcl Scaling", 1);
    Matrix local = translation(model.vector("Lcl Translation") + model.vector("RotationOffset") + turnPivot) * turn *
                   translation(model.vector("ScalingOffset") + scalePivot - turnPivot) * scaling(pose.scale) *
                   translation(-scalePivot);
    pose.turn = parent.turn * turn;
    pose.nodeFromMeshes = translation(model.vector("GeometricTranslation")) *
                          rotation(model.vector("GeometricRotation")) * scaling(model.vector("GeometricScaling", 1));

    // Two kinds of inheritance apply the ancestors' scale along the child's own axes; the second leaves the parent's
    // out.
    constexpr double kAlongOwnAxes = 0, kAsMatrices = 1, kWithoutParentScale = 2;
    const double kind = model.number("InheritType", kAsMatrices);
    if (kind == kAlongOwnAxes || kind == kWithoutParentScale) {
        const Matrix unturned = inverse(parent.turn) * parent.worldFromNode;
        Matrix inherited = scaling({unturned.a1, unturned.b2, unturned.c3});
        if (kind == kWithoutParentScale) inherited = inherited * inverse(scaling(parent.scale));
        const Vector shift(local.a4, local.b4, local.c4);
        local = inverse(parent.worldFromNode) * pose.turn * inherited * scaling(pose.scale);
        local.a4 = shift.x;
        local.b4 = shift.y;
        local.c4 = shift.z;
    }
    pose.worldFromNode = parent.worldFromNode * local;
    return local;
}

class FactReader {
public:
    FactReader(const FbxRecord& file, ModelFacts& facts) : facts_(facts) {
        for (const FbxRecord& type : file.child("Definitions").children) {
            for (const FbxRecord& entry : type.children) {
                if (entry.name == "PropertyTemplate") templates_[entry[0].text] = &entry;
            }
        }
        for (const FbxRecord& object : file.child("Objects").children) objects_[object[0].whole] = &object;
        for (const FbxRecord& link : file.child("Connections").children) {
            const auto source = objects_.find(link[1].whole);
            if (source == objects_.end()) continue;
            const FbxRecord& object = *source->second;
            if (link[0].text == "OO") attached_[link[2].whole].push_back(&object);
            if (link[0].text == "OP" && object.name == "Texture")
                textures_[link[2].whole][link[3].text] = object.child("RelativeFilename")[0].text;
        }
        constexpr double kMetresInACentimetre = 0.01;
        metres_ = Properties(file.child("GlobalSettings"), none_).number("UnitScaleFactor", 1) * kMetresInACentimetre;
    }

    void readMaterials() {
        for (const auto& [id, object] : objects_) {
            if (object->name != "Material") continue;
            const Properties material(*object, templateOf("FbxSurfacePhong"));
            const auto colorOf = [&](const std::string& name, double fallback) {
                const Vector color = material.vector(name + "Color", fallback) * material.number(name + "Factor", 1);
                return aiColor3D(float(color.x), float(color.y), float(color.z));
            };
            facts_.materials.try_emplace(
                nameOf(*object),
                MaterialFacts{float(material.number("EmissiveFactor", 1)), material.custom(), colorOf("Diffuse", 0.6),
                              colorOf("Emissive", 0), float(material.number("Opacity", 1)),
                              float(material.number("ShininessExponent", 0)),
                              float(material.number("ReflectionFactor", 0)), textures_[id]});
        }
    }

    void readNode(int64_t id, NodeFacts node, const Pose& pose, int depth) {
        if (depth > kMaxNesting || facts_.nodesInOrder.size() > kMostNodes)
            throw Error("its nodes are nested in a ring, or past the limit of ", kMaxNesting, " levels");
        std::vector<const FbxRecord*> models;
        for (const FbxRecord* object : attached_[id]) {
            if (object->name == "Model") models.push_back(object);
            if (object->name == "Material") node.materials.push_back(nameOf(*object));
            if (object->name == "NodeAttribute" && (*object)[2].text == "Light") readLight(*object, node);
        }
        node.children = models.size();
        facts_.nodesInOrder.push_back(std::move(node));
        for (const FbxRecord* object : models) {
            const Properties model(*object, templateOf("FbxNode"));
            Pose childPose;
            const Matrix local = place(model, pose, childPose);
            Matrix transform = inverse(pose.nodeFromMeshes) * local * childPose.nodeFromMeshes;
            for (unsigned row = 0; row < 3; ++row) transform[row][3] *= metres_;
            // Blender means by it only that the object is hidden while editing, and exports it to glTF as any other.
            const bool hidden =
                !facts_.byBlender && (model.number("Visibility", 1) == 0 || model.number("Show", 1) == 0);
            readNode((*object)[0].whole,
                     {.name = nameOf(*object),
                      .transform = aiMatrix4x4(transform),
                      .extras = model.custom(),
                      .hidden = hidden},
                     childPose, depth + 1);
        }
    }

private:
    const FbxRecord& templateOf(const std::string& name) const {
        return templates_.contains(name) ? *templates_.at(name) : none_;
    }

    void readLight(const FbxRecord& attribute, NodeFacts& node) {
        const Properties source(attribute, templateOf("FbxLight"));
        if (source.number("CastLightOnObject", 1) == 0) return;
        constexpr LightType kTypes[] = {LightType::Point, LightType::Directional, LightType::Spot};
        const double type = source.number("LightType", 0);
        if (!(type >= 0 && type < 3)) return facts_.leaveOutLight(node.name);
        Light light{node.name};
        light.type = kTypes[size_t(type)];
        light.direction = {0, -1, 0};
        const Vector color = source.vector("Color", 1) * (source.number("Intensity", 100) / 100);
        light.intensity = {float(color.x), float(color.y), float(color.z)};
        // The file has whole angles, in degrees.
        light.innerConeAngle = float(source.number("InnerAngle", 0)) * kPi / 360;
        light.outerConeAngle = float(source.number("OuterAngle", 45)) * kPi / 360;
        node.lights.push_back({light, source.custom()});
    }

    ModelFacts& facts_;
    FbxRecord none_;
    double metres_ = 1;
    std::map<std::string, const FbxRecord*> templates_;
    std::map<int64_t, const FbxRecord*> objects_;
    std::map<int64_t, std::map<std::string, std::string>> textures_;  ///< Of each material.
    std::map<int64_t, std::vector<const FbxRecord*>> attached_;  ///< By what they are attached to, in the file's order.
};

}  // namespace

void readFbxFacts(ByteSpan bytes, ModelFacts& facts) {
    const FbxRecord file = parseFbxRecords(bytes);
    const FbxRecord& header = file.child("FBXHeaderExtension");
    constexpr int64_t kFirstRead = 7000;
    if (const int64_t version = header.child("FBXVersion")[0].whole; version > 0 && version < kFirstRead)
        throw Error("it is FBX ", version / 1000, ", which is not read; export it as FBX 2011 or later, or as glTF");
    facts.format = ModelFormat::Fbx;
    facts.byBlender = header.child("Creator")[0].text.starts_with("Blender");
    facts.hasLights = true;
    FactReader reader(file, facts);
    reader.readMaterials();
    reader.readNode(0, {}, {}, 0);
}

}  // namespace bake
