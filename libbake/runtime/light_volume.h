// A LightLattice as a texture.
#pragma once

#include "bake/runtime/gl.h"
#include "bake/runtime/light_lattice.h"

namespace bake {

/// One for each large thing that moves. It leaves the GL state as it was.
class LightVolume {
public:
    explicit LightVolume(LightLattice lattice);

    /// Call it when the thing has moved or a light has changed. It costs one lightObject() for each anchor, and
    /// allocates nothing.
    void update(const ProbeGrid& grid, const Mat4& worldFromObject, std::span<const Vec3> colors = {});

    /// A GL_TEXTURE_3D for bake_volumeLight(), whose result is to be multiplied by scale().
    unsigned texture() const { return texture_; }
    float scale() const { return scale_; }
    const LightLattice& lattice() const { return lattice_; }

private:
    LightLattice lattice_;
    std::vector<Vec4> texels_;
    GlObject texture_;
    float scale_ = 0;
};

}  // namespace bake
