#include "bake/gltf/decompress.h"

#include <draco/compression/decode.h>
#include <meshoptimizer.h>

#include "bake/gltf/repair.h"

namespace bake {
namespace {

constexpr const char* kDraco = "KHR_draco_mesh_compression";

template <class Value>
bool convertAttribute(const draco::PointAttribute& attribute, uint32_t points, Elements& elements) {
    std::array<Value, 16> values{};
    for (uint32_t point = 0; point < points; ++point) {
        if (!attribute.ConvertValue<Value>(attribute.mapped_index(draco::PointIndex(point)), int8_t(elements.width),
                                           values.data())) {
            return false;
        }
        appendBytes(elements.bytes, asBytes(values).first(elements.stride()));
    }
    return true;
}

Elements dracoElements(const draco::Mesh& mesh, const Json& id, const Json& accessor) {
    const draco::PointAttribute* attribute = mesh.GetAttributeByUniqueId(uint32_t(id.index()));
    if (attribute == nullptr || attribute->num_components() > 4) throw Error("its Draco data lacks an attribute");
    const auto component = Component(std::min(accessor["componentType"].index(), size_t(Component::F32)));
    Elements elements{component, attribute->num_components(), accessor["normalized"].flag()};
    const uint32_t points = mesh.num_points();
    bool converted = false;
    switch (elements.component) {
        case Component::I8: converted = convertAttribute<int8_t>(*attribute, points, elements); break;
        case Component::U8: converted = convertAttribute<uint8_t>(*attribute, points, elements); break;
        case Component::I16: converted = convertAttribute<int16_t>(*attribute, points, elements); break;
        case Component::U16: converted = convertAttribute<uint16_t>(*attribute, points, elements); break;
        case Component::F32: converted = convertAttribute<float>(*attribute, points, elements); break;
        default: break;
    }
    if (!converted || elements.bytes.empty()) throw Error("its Draco data does not match its accessors");
    return elements;
}

void decodePrimitive(Gltf& gltf, Json& primitive) {
    const Json extension = primitive["extensions"][kDraco];
    const ByteSpan bytes = viewBytes(gltf, extension["bufferView"]);
    draco::DecoderBuffer buffer;
    const std::string_view text = asText(bytes);
    buffer.Init(text.data(), text.size());
    auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
    if (!decoded.ok()) throw Error("its Draco data is damaged: ", decoded.status().error_msg_string());
    const std::unique_ptr<draco::Mesh> mesh = std::move(decoded).value();

    for (const JsonMember& attribute : extension["attributes"].members()) {
        Json& slot = primitive.at("attributes").at(attribute.key);
        const Elements elements = dracoElements(*mesh, attribute.value, entryOf(gltf, "accessors", slot));
        slot = addAccessor(gltf, elements, ViewUse::Vertices, attribute.key == "POSITION");
    }
    std::vector<Triangle> triangles(mesh->num_faces());
    for (uint32_t i = 0; i < triangles.size(); ++i) {
        const draco::Mesh::Face& face = mesh->face(draco::FaceIndex(i));
        triangles[i] = {face[0].value(), face[1].value(), face[2].value()};
    }
    primitive.at("indices") = addIndices(gltf, triangles);
    primitive.erase("mode");
    renormaliseVertices(gltf, primitive);
    primitive.at("extensions").erase(kDraco);
    if (primitive["extensions"].members().empty()) primitive.erase("extensions");
}

/// No decoder packs a byte into less than a 64th of one, so a view that claims far more is refused before it is
/// allocated.
constexpr size_t kBestMeshoptRatio = 1024;

bool suitsMode(const std::string& mode, size_t count, size_t stride) {
    constexpr size_t kLargestVertex = 256;
    if (mode == "ATTRIBUTES") return stride % 4 == 0 && stride > 0 && stride <= kLargestVertex;
    if (mode == "TRIANGLES" && count % 3 != 0) return false;
    return stride == 2 || stride == 4;
}

bool suitsFilter(const std::string& filter, const std::string& mode, size_t stride) {
    if (filter == "EXPONENTIAL") return mode == "ATTRIBUTES";
    if (filter == "OCTAHEDRAL") return stride == 4 || stride == 8;
    if (filter == "QUATERNION") return stride == 8;
    return filter == "NONE";
}

}  // namespace

Bytes decodeMeshopt(const Json& extension, ByteSpan compressed) {
    const size_t count = extension["count"].index();
    const size_t stride = extension["byteStride"].index();
    const std::string mode = extension["mode"].text();
    const std::string filter = extension["filter"].text("NONE");
    constexpr uint8_t kSecondVertexFormat = 0xa1;
    const bool newer = mode == "ATTRIBUTES" && !compressed.empty() && compressed[0] == kSecondVertexFormat;
    if (filter == "COLOR" || newer) {
        throw Error(
            "it uses the parts of KHR_meshopt_compression that this build cannot decode; pack it with gltfpack -cc, "
            "which writes EXT_meshopt_compression");
    }
    // The decoders assert what is checked here.
    const bool sound = suitsMode(mode, count, stride) && suitsFilter(filter, mode, stride) &&
                       count * stride / kBestMeshoptRatio <= compressed.size();
    if (!sound) throw Error("a meshopt buffer view has a mode, filter, stride or count that is not valid");
    Bytes bytes(count * stride);
    using Decode = int (*)(void*, size_t, size_t, const unsigned char*, size_t);
    Decode decode = meshopt_decodeIndexSequence;
    if (mode == "ATTRIBUTES") decode = meshopt_decodeVertexBuffer;
    if (mode == "TRIANGLES") decode = meshopt_decodeIndexBuffer;
    if (decode(bytes.data(), count, stride, compressed.data(), compressed.size()) != 0) {
        throw Error("its meshopt data is damaged, or newer than EXT_meshopt_compression allows");
    }
    if (filter == "OCTAHEDRAL") meshopt_decodeFilterOct(bytes.data(), count, stride);
    if (filter == "QUATERNION") meshopt_decodeFilterQuat(bytes.data(), count, stride);
    if (filter == "EXPONENTIAL") meshopt_decodeFilterExp(bytes.data(), count, stride);
    return bytes;
}

void decodeDraco(Gltf& gltf) {
    for (size_t mesh = 0; mesh < gltf.json["meshes"].size(); ++mesh) {
        for (size_t index = 0; index < gltf.json["meshes"][mesh]["primitives"].size(); ++index) {
            if (!gltf.json["meshes"][mesh]["primitives"][index]["extensions"].has(kDraco)) continue;
            Json primitive = gltf.json["meshes"][mesh]["primitives"][index];
            decodePrimitive(gltf, primitive);
            gltf.json.at("meshes").at(mesh).at("primitives").at(index) = std::move(primitive);
        }
    }
    forgetExtension(gltf, kDraco);
}

}  // namespace bake
