// Where each of a material's textures is looked up, from the two pairs of coordinates that a vertex carries.
#pragma once

#include "bake/scene/scene.h"

namespace bake {

/// The first pair is where the material's first texture is looked up, which is the base colour if it has one. The
/// second is one other set, as it is stored.
class TexturePlaces {
public:
    explicit TexturePlaces(const Material& material);

    const TextureUse& first() const { return first_; }
    int secondSet() const { return secondSet_; }
    /// Whether the first pair serves them all.
    bool alike() const { return alike_; }
    /// False if they use more than two sets. Those of a third are then looked up in the second.
    bool complete() const { return complete_; }

    /// A mat3 for material.glsl: the two axes, and the offset with the number of the pair.
    std::array<Vec3, 3> matrixOf(const TextureUse& use) const;

private:
    bool followsFirst(const TextureUse& use) const;

    TextureUse first_;
    int secondSet_ = -1;
    bool alike_ = true, complete_ = true;
};

}  // namespace bake
