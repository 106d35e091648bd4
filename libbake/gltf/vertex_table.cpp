#include "bake/gltf/vertex_table.h"

#include <limits>

#include "bake/format/pixel.h"
#include "bake/gltf/cone_attribute.h"

namespace bake {
namespace {

template <class Value>
void appendAs(Elements& elements, double value) {
    using Limits = std::numeric_limits<Value>;
    const double scaled = elements.normalized ? value * Limits::max() : value;
    appendValue(elements.bytes, Value(std::clamp<double>(std::round(scaled), Limits::min(), Limits::max())));
}

void append(Elements& elements, double value) {
    switch (elements.component) {
        case Component::I8: return appendAs<int8_t>(elements, value);
        case Component::U8: return appendAs<uint8_t>(elements, value);
        case Component::I16: return appendAs<int16_t>(elements, value);
        case Component::U16: return appendAs<uint16_t>(elements, value);
        case Component::U32: return appendAs<uint32_t>(elements, value);
        case Component::F32: return appendValue(elements.bytes, float(value));
    }
}

void normalizeFirstThree(std::span<double> vector) {
    const double norm = vector.size() < 3 ? 0 : std::hypot(vector[0], vector[1], vector[2]);
    if (!(norm > 0)) return;
    for (size_t i = 0; i < 3; ++i) vector[i] /= norm;
}

const Json& coneRecordOf(const Json& primitive) { return primitive["extras"]["visibility_cone"]; }

}  // namespace

VertexTable::VertexTable(const Gltf& gltf, const Json& primitive) : primitive_(primitive) {
    count_ = uint32_t(entryOf(gltf, "accessors", primitive["attributes"]["POSITION"])["count"].index());
    addColumns(gltf, primitive["attributes"], -1);
    for (size_t target = 0; target < primitive["targets"].size(); ++target)
        addColumns(gltf, primitive["targets"][target], int(target));
}

void VertexTable::addColumns(const Gltf& gltf, const Json& attributes, int target) {
    for (const JsonMember& attribute : attributes.members()) {
        const Elements elements = readElements(gltf, attribute.value);
        if (elements.count() != count_) throw Error("a primitive's ", attribute.key, " and POSITION differ in length");
        Column column{target, attribute.key, {elements.component, elements.width, elements.normalized}};
        column.values.resize(count_ * elements.width);
        for (size_t i = 0; i < column.values.size(); ++i) column.values[i] = elements.value(i);
        columns_.push_back(std::move(column));
    }
}

uint32_t VertexTable::copy(uint32_t vertex) {
    for (Column& column : columns_) {
        column.values.resize(column.values.size() + column.form.width);
        std::ranges::copy(column.at(vertex), column.at(count_).begin());
    }
    return count_++;
}

bool VertexTable::holdsCones(const Column& column) const {
    return column.target < 0 && column.form.width == 4 && column.name == coneRecordOf(primitive_)["attribute"].text();
}

VisibilityCone VertexTable::coneAt(Column& column, uint32_t vertex) const {
    const bool halves = coneRecordOf(primitive_)["precision"].text() == "f16";
    const auto read = [&](size_t i) {
        const double stored = column.at(vertex)[i];
        return halves ? decodeHalf(uint16_t(std::clamp(stored, 0.0, 65535.0))) : float(stored);
    };
    return decodeCone({read(0), read(1), read(2), read(3)});
}

void VertexTable::setCone(Column& column, uint32_t vertex, const VisibilityCone& cone) const {
    const bool halves = coneRecordOf(primitive_)["precision"].text() == "f16";
    const Vec4 encoded = encodeCone(cone);
    const std::array values{encoded.x, encoded.y, encoded.z, encoded.w};
    for (size_t i = 0; i < values.size(); ++i) column.at(vertex)[i] = halves ? float(encodeHalf(values[i])) : values[i];
}

Vec3 VertexTable::normalAt(uint32_t vertex) {
    for (Column& column : columns_) {
        if (column.target >= 0 || column.name != "NORMAL" || column.form.width != 3) continue;
        const std::span<double> normal = column.at(vertex);
        return normalize({float(normal[0]), float(normal[1]), float(normal[2])});
    }
    return {0, 0, 1};
}

void VertexTable::addMidpoint(uint32_t a, uint32_t b) {
    const uint32_t middle = copy(a);
    for (Column& column : columns_) {
        if (holdsCones(column)) {
            const VisibilityCone first = coneAt(column, a);
            const VisibilityCone second = coneAt(column, b);
            setCone(column, middle,
                    {normalize(first.axis + second.axis, first.axis), (first.aperture + second.aperture) / 2,
                     (first.scale + second.scale) / 2});
            continue;
        }
        const std::span<double> values = column.at(middle);
        for (size_t i = 0; i < values.size(); ++i) values[i] = (values[i] + column.at(b)[i]) / 2;
        if (column.name == "NORMAL" || column.name == "TANGENT") normalizeFirstThree(values);
        if (column.name == "TANGENT" && values.size() == 4) values[3] = column.at(a)[3];
        // Halfway between two quantised places lies none that their integers could hold.
        if (column.name == "POSITION" || column.name.starts_with("TEXCOORD_"))
            column.form = {Component::F32, column.form.width};
    }
}

// From behind, glTF negates the normal, the tangent and the bitangent. The bitangent is cross(n, t) w, so w changes its
// sign as well. A cone from behind is the front's mirror image.
uint32_t VertexTable::turned(uint32_t vertex) {
    const auto [entry, added] = turned_.try_emplace(vertex, count_);
    if (!added) return entry->second;
    const uint32_t back = copy(vertex);
    const Vec3 normal = normalAt(vertex);
    for (Column& column : columns_) {
        if (column.name == "NORMAL" || column.name == "TANGENT") {
            for (double& value : column.at(back)) value = -value;
        }
        if (!holdsCones(column)) continue;
        VisibilityCone cone = coneAt(column, back);
        const Vec3 axis = cone.axis;
        const bool inTangentSpace = coneSpaceOf(primitive_) == ConeSpace::Tangent;
        cone.axis = inTangentSpace ? Vec3{-axis.x, -axis.y, axis.z} : axis - normal * (2 * dot(axis, normal));
        setCone(column, back, cone);
    }
    return back;
}

Json VertexTable::primitiveWith(Gltf& gltf, std::vector<Triangle> triangles) const {
    constexpr uint32_t kUnused = UINT32_MAX;
    std::vector<uint32_t> numbers(count_, kUnused), used;
    for (Triangle& triangle : triangles) {
        for (uint32_t& vertex : triangle) {
            if (numbers[vertex] == kUnused) {
                numbers[vertex] = uint32_t(used.size());
                used.push_back(vertex);
            }
            vertex = numbers[vertex];
        }
    }
    Json primitive = primitive_;
    for (const Column& column : columns_) {
        Elements elements = column.form;
        for (const uint32_t vertex : used) {
            for (size_t i = 0; i < elements.width; ++i) append(elements, column.values[vertex * elements.width + i]);
        }
        Json& attributes =
            column.target < 0 ? primitive.at("attributes") : primitive.at("targets").at(size_t(column.target));
        attributes.at(column.name) = addAccessor(gltf, elements, ViewUse::Vertices, column.name == "POSITION");
    }
    primitive.at("indices") = addIndices(gltf, triangles);
    primitive.erase("mode");
    return primitive;
}

}  // namespace bake
