#include "bake/runtime/light_volume.h"

#include "bake/runtime/internal/gl_state.h"
namespace bake {
namespace {

/// The little of PlainState that an upload needs, since a game makes one for each large thing in a frame.
class VolumeUpload {
public:
    ~VolumeUpload() { gl().BindTexture(GL_TEXTURE_3D, GLuint(texture_)); }

private:
    PlainUnpacking unpacking_;
    GLint texture_ = glInteger(GL_TEXTURE_BINDING_3D);
};

}  // namespace

LightVolume::LightVolume(LightLattice lattice)
    : lattice_(std::move(lattice)), texels_(kLightVolumeSlabs * lattice_.nodeCount()) {
    const VolumeUpload upload;
    texture_ = makeTexture(GL_TEXTURE_3D);
    const auto [width, height, depth] = lattice_.counts;
    gl().TexImage3D(GL_TEXTURE_3D, 0, GL_RGBA16F, width, height, depth * int{kLightVolumeSlabs}, 0, GL_RGBA, GL_FLOAT,
                    texels_.data());
}

void LightVolume::update(const ProbeGrid& grid, const Mat4& worldFromObject, std::span<const Vec3> colors) {
    scale_ = lightLattice(lattice_, grid, worldFromObject, colors, texels_);
    if (texture_ == 0) return;
    const VolumeUpload upload;
    const auto [width, height, depth] = lattice_.counts;
    gl().BindTexture(GL_TEXTURE_3D, texture_);
    gl().TexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, width, height, depth * int{kLightVolumeSlabs}, GL_RGBA, GL_FLOAT,
                       texels_.data());
}

}  // namespace bake
