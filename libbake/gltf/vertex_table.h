// The vertices of one primitive, from which new ones can be derived. For this module's own files.
#pragma once

#include <map>

#include "bake/gltf/gltf.h"

namespace bake {

class VertexTable {
public:
    VertexTable(const Gltf& gltf, const Json& primitive);

    /// Adds a vertex halfway between two others. The primitive must have no skin.
    void addMidpoint(uint32_t a, uint32_t b);
    /// The vertex as it is seen from behind. It is added when first asked for.
    uint32_t turned(uint32_t vertex);

    /// The primitive, with these triangles and only the vertices that they use.
    Json primitiveWith(Gltf& gltf, std::vector<Triangle> triangles) const;

private:
    struct Column {
        int target = -1;  ///< The morph target that it belongs to, or -1.
        std::string name;
        Elements form;  ///< How it is stored. It has no bytes.
        std::vector<double> values;

        std::span<double> at(size_t vertex) { return std::span(values).subspan(vertex * form.width, form.width); }
    };

    void addColumns(const Gltf& gltf, const Json& attributes, int target);
    /// Returns the copy's number.
    uint32_t copy(uint32_t vertex);
    bool holdsCones(const Column& column) const;
    VisibilityCone coneAt(Column& column, uint32_t vertex) const;
    void setCone(Column& column, uint32_t vertex, const VisibilityCone& cone) const;
    Vec3 normalAt(uint32_t vertex);

    Json primitive_;
    std::vector<Column> columns_;
    uint32_t count_ = 0;
    std::map<uint32_t, uint32_t> turned_;
};

}  // namespace bake
