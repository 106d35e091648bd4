// Changing the vertices of glTF primitives, for this module's own files.
#pragma once

#include <functional>

#include "bake/gltf/gltf.h"

namespace bake {

using PrimitiveEdit = std::function<void(Json& primitive)>;

/// Edits each primitive of each mesh. `edit` may add to the document's other lists.
void editAllPrimitives(Gltf& gltf, const PrimitiveEdit& edit);

/// Edits the primitives of single instances, copying a mesh that other nodes use too. The copy shares its accessors.
class InstanceEditor {
public:
    explicit InstanceEditor(Gltf& gltf);
    void edit(const Surface& surface, const PrimitiveEdit& edit);

private:
    Gltf& gltf_;
    std::vector<size_t> users_;
};

/// Sets an attribute from one element for each corner of `triangles`, which are the primitive's own.
/// Vertices whose corners differ are split; the copies come after the old vertices, which keep their numbers.
void setCornerAttribute(Gltf& gltf, Json& primitive, const std::string& name, std::vector<Triangle> triangles,
                        const Elements& corners);

/// For a name such as COLOR_2, adds the missing sets below it, which glTF requires. They are white or zero.
void addLowerSets(Gltf& gltf, Json& primitive, const std::string& name);

}  // namespace bake
