#include "bake/runtime/light_volume.h"

#include <GLES3/gl3.h>

namespace bake {

LightVolume::LightVolume(LightLattice lattice)
    : lattice_(std::move(lattice)),
      texels_(kLightVolumeSlabs * lattice_.nodeCount()),
      texture_(makeTexture(GL_TEXTURE_3D)) {
    const auto [width, height, depth] = lattice_.counts;
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA16F, width, height, depth * int{kLightVolumeSlabs}, 0, GL_RGBA, GL_FLOAT,
                 texels_.data());
}

void LightVolume::update(const ProbeGrid& grid, const Mat4& worldFromObject, std::span<const Vec3> colors) {
    scale_ = lightLattice(lattice_, grid, worldFromObject, colors, texels_);
    const auto [width, height, depth] = lattice_.counts;
    glBindTexture(GL_TEXTURE_3D, texture_);
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, width, height, depth * int{kLightVolumeSlabs}, GL_RGBA, GL_FLOAT,
                    texels_.data());
}

}  // namespace bake
