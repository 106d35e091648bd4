// A glTF document as JSON and one buffer, and its accessors. For this module's own files.
#pragma once

#include "bake/core/files.h"
#include "bake/format/json.h"
#include "bake/scene/scene.h"

namespace bake {

struct Gltf {
    Json json;
    Bytes binary;  ///< Every buffer view points into this.
    Path source;   ///< For messages.
};

enum class Component { I8 = 5120, U8 = 5121, I16 = 5122, U16 = 5123, U32 = 5125, F32 = 5126 };

/// An accessor's elements, with no gaps between them and with its sparse part applied.
struct Elements {
    Component component = Component::F32;
    size_t width = 1;
    bool normalized = false;
    Bytes bytes;

    size_t stride() const;
    size_t count() const { return bytes.size() / stride(); }
    /// Component `index` of all of them, scaled if they are normalised.
    double value(size_t index) const;
};

/// The entry of a top-level list, such as "accessors", that a reference names. Throws an Error if there is none.
const Json& entryOf(const Gltf& gltf, const char* list, const Json& reference);

ByteSpan viewBytes(const Gltf& gltf, const Json& view);
/// Checks every offset, stride and index on the way.
Elements readElements(const Gltf& gltf, const Json& accessor);
/// What an element lacks of `Vector` comes from `fill`. Empty if `accessor` is null.
template <class Vector>
std::vector<Vector> readVectors(const Gltf& gltf, const Json& accessor, Vector fill = {});

/// How many triangles a primitive has, without reading them. Points and lines have none.
size_t triangleCount(const Gltf& gltf, const Json& primitive);
/// Strips and fans become lists.
std::vector<Triangle> readTriangles(const Gltf& gltf, const Json& primitive);

enum class ViewUse { Other = 0, Vertices = 34962, Indices = 34963 };

/// These append to the buffer, and return the new entry's index.
size_t addView(Gltf& gltf, ByteSpan bytes, ViewUse use = ViewUse::Other, size_t stride = 0);
size_t addAccessor(Gltf& gltf, const Elements& elements, ViewUse use = ViewUse::Vertices, bool withBounds = false);
size_t addIndices(Gltf& gltf, const std::vector<Triangle>& triangles);

template <class Vector>
Elements floatElements(const std::vector<Vector>& vectors) {
    constexpr size_t kFloatBytes = sizeof(float);
    const ByteSpan bytes = asBytes(vectors);
    return {Component::F32, sizeof(Vector) / kFloatBytes, false, {bytes.begin(), bytes.end()}};
}

void declareExtension(Gltf& gltf, const std::string& name);
void forgetExtension(Gltf& gltf, const std::string& name);

/// An object's `extras`, as an object. Extras of another kind are kept in it, as `value`.
Json& editExtras(Json& owner);

}  // namespace bake
