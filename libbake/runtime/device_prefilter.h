// Prefilters on the GPU, for a reflection probe or a sky that changes while the game runs.
#pragma once

#include "bake/format/mip_mapping.h"
#include "bake/runtime/gl.h"

namespace bake {

struct DevicePrefilterSettings {
    int size = 128;  ///< A power of two.
    MipMapping mapping = MipMapping::Unreal;
    int samples = 16;        ///< For the smoothest mip. The roughest takes eight times as many.
    bool turnFrames = true;  ///< Without it, a seam crosses the +X and -X faces.
};

/// Needs a device that renders to half floats. It leaves the GL state as it was.
class DevicePrefilter {
public:
    explicit DevicePrefilter(const DevicePrefilterSettings& settings);

    /// Fills one mip, so that a game can spread the work over frames. `source` is a cubemap with box-filtered mips.
    void filterMip(unsigned source, int sourceSize, int mip) const;
    int mipCount() const;

    /// A GL_TEXTURE_CUBE_MAP, read as prefilter-cubemap's is.
    unsigned texture() const { return target_; }

private:
    DevicePrefilterSettings settings_;
    GlObject target_, framebuffer_, vertices_, program_;
};

}  // namespace bake
