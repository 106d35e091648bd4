#include "bake/gltf/gltf.h"

#include <limits>

namespace bake {
namespace {

/// The most that glTF allows for a view's byteStride.
constexpr size_t kLargestStride = 252;
/// An accessor with no data may have one element for each byte of the file, and this many more. That keeps a few bytes
/// of JSON from claiming gigabytes.
constexpr size_t kFreeElements = 1024;

constexpr size_t kTriangles = 4, kStrip = 5, kFan = 6;
constexpr std::pair<const char*, size_t> kTypes[] = {{"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4},
                                                     {"MAT2", 4},   {"MAT3", 9}, {"MAT4", 16}};

size_t sizeOf(Component component) {
    switch (component) {
        case Component::I8:
        case Component::U8: return 1;
        case Component::I16:
        case Component::U16: return 2;
        default: return 4;
    }
}

Component componentOf(const Json& owner) {
    using enum Component;
    const size_t code = owner["componentType"].index();
    for (const Component known : {I8, U8, I16, U16, U32, F32}) {
        if (code == size_t(known)) return known;
    }
    throw Error("an accessor has the unknown component type ", code);
}

size_t widthOf(const Json& accessor) {
    for (const auto& [name, width] : kTypes) {
        if (accessor["type"].text() == name) return width;
    }
    throw Error("an accessor has the unknown type '", accessor["type"].text(), "'");
}

template <class Value>
double load(const Elements& elements, size_t index) {
    Value value;
    std::memcpy(&value, &elements.bytes[index * sizeof value], sizeof value);
    if (!elements.normalized || std::is_floating_point_v<Value>) return value;
    return std::max(double(value) / std::numeric_limits<Value>::max(), -1.0);
}

/// `count` elements of `size` bytes from the view and offset that `owner` names.
Bytes gather(const Gltf& gltf, const Json& owner, size_t count, size_t size) {
    const ByteSpan view = viewBytes(gltf, owner["bufferView"]);
    const size_t offset = owner["byteOffset"].index(0);
    const size_t stride = std::max(entryOf(gltf, "bufferViews", owner["bufferView"])["byteStride"].index(0), size);
    if (count == 0) return {};
    if (stride > kLargestStride || count > view.size() || offset + (count - 1) * stride + size > view.size()) {
        throw Error("an accessor reaches past the end of buffer view ", owner["bufferView"].index());
    }
    Bytes bytes(count * size);
    for (size_t i = 0; i < count; ++i) std::memcpy(&bytes[i * size], &view[offset + i * stride], size);
    return bytes;
}

void applySparse(const Gltf& gltf, const Json& sparse, Elements& elements) {
    const size_t count = sparse["count"].index();
    const size_t size = elements.stride();
    Elements indices{componentOf(sparse["indices"])};
    indices.bytes = gather(gltf, sparse["indices"], count, indices.stride());
    const Bytes values = gather(gltf, sparse["values"], count, size);
    for (size_t i = 0; i < count; ++i) {
        const double index = indices.value(i);
        if (!(index >= 0 && index < double(elements.count()))) throw Error("a sparse index is past its accessor's end");
        std::memcpy(&elements.bytes[size_t(index) * size], &values[i * size], size);
    }
}

/// glTF states bounds in the stored numbers, whether or not they are normalised.
void addBounds(Json& accessor, Elements elements) {
    elements.normalized = false;
    for (size_t component = 0; component < elements.width; ++component) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (size_t i = 0; i < elements.count(); ++i) {
            const double value = elements.value(i * elements.width + component);
            low = std::min(low, value);
            high = std::max(high, value);
        }
        accessor.at("min").push(low);
        accessor.at("max").push(high);
    }
}

size_t countOf(const Gltf& gltf, const Json& accessor) { return entryOf(gltf, "accessors", accessor)["count"].index(); }

}  // namespace

size_t Elements::stride() const { return sizeOf(component) * width; }

double Elements::value(size_t index) const {
    switch (component) {
        case Component::I8: return load<int8_t>(*this, index);
        case Component::U8: return load<uint8_t>(*this, index);
        case Component::I16: return load<int16_t>(*this, index);
        case Component::U16: return load<uint16_t>(*this, index);
        case Component::U32: return load<uint32_t>(*this, index);
        default: return load<float>(*this, index);
    }
}

const Json& entryOf(const Gltf& gltf, const char* list, const Json& reference) {
    const Json& entries = gltf.json[list];
    if (reference.index() >= entries.size())
        throw Error("it refers to ", list, "[", reference.index(), "], which does not exist");
    return entries[reference.index()];
}

ByteSpan viewBytes(const Gltf& gltf, const Json& view) {
    const Json& entry = entryOf(gltf, "bufferViews", view);
    ByteReader reader(gltf.binary);
    reader.take(entry["byteOffset"].index(0));
    return reader.take(entry["byteLength"].index());
}

Elements readElements(const Gltf& gltf, const Json& accessor) {
    const Json& entry = entryOf(gltf, "accessors", accessor);
    Elements elements{componentOf(entry), widthOf(entry), entry["normalized"].flag()};
    const size_t count = entry["count"].index();
    if (entry.has("bufferView")) {
        elements.bytes = gather(gltf, entry, count, elements.stride());
    } else {
        // Zeros stand in for something that has as many real elements, such as a morph target's base.
        if (count > gltf.binary.size() + kFreeElements)
            throw Error("accessor ", accessor.index(), " has no data for its ", count, " elements");
        elements.bytes.resize(count * elements.stride());
    }
    if (entry.has("sparse")) applySparse(gltf, entry["sparse"], elements);
    return elements;
}

template <class Vector>
std::vector<Vector> readVectors(const Gltf& gltf, const Json& accessor, Vector fill) {
    if (accessor.null()) return {};
    const Elements elements = readElements(gltf, accessor);
    std::vector<Vector> vectors(elements.count());
    for (size_t i = 0; i < vectors.size(); ++i) {
        auto values = std::bit_cast<std::array<float, sizeof(Vector) / sizeof(float)>>(fill);
        for (size_t c = 0; c < std::min(elements.width, values.size()); ++c) {
            values[c] = float(elements.value(i * elements.width + c));
        }
        vectors[i] = std::bit_cast<Vector>(values);
    }
    return vectors;
}

template std::vector<Vec2> readVectors(const Gltf&, const Json&, Vec2);
template std::vector<Vec3> readVectors(const Gltf&, const Json&, Vec3);
template std::vector<Vec4> readVectors(const Gltf&, const Json&, Vec4);

size_t triangleCount(const Gltf& gltf, const Json& primitive) {
    const size_t mode = primitive["mode"].index(kTriangles);
    const Json& positions = primitive["attributes"]["POSITION"];
    if (mode > kFan) throw Error("a primitive has the unknown mode ", mode);
    if (mode < kTriangles || positions.null()) return 0;
    const size_t corners = countOf(gltf, primitive.has("indices") ? primitive["indices"] : positions);
    return mode == kTriangles ? corners / 3 : std::max<size_t>(corners, 2) - 2;
}

std::vector<Triangle> readTriangles(const Gltf& gltf, const Json& primitive) {
    const size_t count = triangleCount(gltf, primitive);
    const size_t mode = primitive["mode"].index(kTriangles);
    if (count == 0) return {};
    const size_t vertices = countOf(gltf, primitive["attributes"]["POSITION"]);
    const bool indexed = primitive.has("indices");
    const Elements indices = readElements(gltf, indexed ? primitive["indices"] : primitive["attributes"]["POSITION"]);
    const auto corner = [&](size_t place) {
        const double index = indexed ? indices.value(place) : double(place);
        if (!(index >= 0 && index < double(vertices))) throw Error("a triangle uses vertex ", index, " of ", vertices);
        return uint32_t(index);
    };
    std::vector<Triangle> triangles(count);
    for (size_t i = 0; i < count; ++i) {
        if (mode == kStrip) {
            // Every other triangle of a strip is turned over, so that all face one way.
            triangles[i] = {corner(i), corner(i + 1 + i % 2), corner(i + 2 - i % 2)};
        } else if (mode == kFan) {
            triangles[i] = {corner(i + 1), corner(i + 2), corner(0)};
        } else {
            triangles[i] = {corner(3 * i), corner(3 * i + 1), corner(3 * i + 2)};
        }
    }
    return triangles;
}

size_t addView(Gltf& gltf, ByteSpan bytes, ViewUse use, size_t stride) {
    padTo(gltf.binary, 4);
    Json view = Json::object({{"buffer", 0}, {"byteOffset", gltf.binary.size()}, {"byteLength", bytes.size()}});
    if (stride != 0) view.at("byteStride") = stride;
    if (use != ViewUse::Other) view.at("target") = int(use);
    appendBytes(gltf.binary, bytes);
    return gltf.json.at("bufferViews").push(std::move(view));
}

size_t addAccessor(Gltf& gltf, const Elements& elements, ViewUse use, bool withBounds) {
    // Each vertex must start at a multiple of four bytes.
    const size_t size = elements.stride();
    const size_t padded = use == ViewUse::Vertices ? (size + 3) / 4 * 4 : size;
    Bytes spaced(padded == size ? 0 : padded * elements.count());
    for (size_t i = 0; i < spaced.size() / padded; ++i)
        std::memcpy(&spaced[i * padded], &elements.bytes[i * size], size);
    const size_t view =
        addView(gltf, padded == size ? elements.bytes : spaced, use, use == ViewUse::Vertices ? padded : 0);
    Json accessor = Json::object(
        {{"bufferView", view},
         {"componentType", int(elements.component)},
         {"count", elements.count()},
         {"type", std::ranges::find(kTypes, elements.width, &std::pair<const char*, size_t>::second)->first}});
    if (elements.normalized) accessor.at("normalized") = true;
    if (withBounds) addBounds(accessor, elements);
    return gltf.json.at("accessors").push(std::move(accessor));
}

size_t addIndices(Gltf& gltf, const std::vector<Triangle>& triangles) {
    uint32_t last = 0;
    for (const Triangle& triangle : triangles) last = std::max({last, triangle[0], triangle[1], triangle[2]});
    // The largest value of an index type restarts a strip, so glTF forbids it.
    Elements indices{last < UINT16_MAX ? Component::U16 : Component::U32};
    const size_t size = indices.stride();
    indices.bytes.resize(3 * triangles.size() * size);
    for (size_t i = 0; i < 3 * triangles.size(); ++i)
        std::memcpy(&indices.bytes[i * size], &triangles[i / 3][i % 3], size);
    return addAccessor(gltf, indices, ViewUse::Indices);
}

void declareExtension(Gltf& gltf, const std::string& name) {
    const std::vector<Json>& used = gltf.json["extensionsUsed"].items();
    if (std::ranges::none_of(used, [&](const Json& entry) { return entry.text() == name; })) {
        gltf.json.at("extensionsUsed").push(name);
    }
}

void forgetExtension(Gltf& gltf, const std::string& name) {
    for (const char* list : {"extensionsUsed", "extensionsRequired"}) {
        std::erase_if(gltf.json.at(list).editItems(), [&](const Json& entry) { return entry.text() == name; });
        if (gltf.json[list].size() == 0) gltf.json.erase(list);
    }
}

Json& editExtras(Json& owner) {
    Json& extras = owner.at("extras");
    if (extras.kind() != Json::Kind::Object)
        extras = extras.null() ? Json::object() : Json::object({{"value", extras}});
    return extras;
}

}  // namespace bake
