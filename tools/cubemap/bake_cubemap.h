// The flags of prefilter-cubemap, and the cubemap that they ask for. bake-preview --watch makes the same one.
#pragma once

#include "bake/ibl/prefilter.h"
#include "common/environment_flags.h"
#include "common/texture_output.h"

namespace bake {

struct CubemapOptions {
    Path input, output, skybox;
    EnvironmentSettings environment;
    PrefilterSettings prefilter;
    TextureOptions texture;
    int skyboxSize = 512;
    bool extractSun = false;
};

void declareCubemapFlags(Flags& flags, CubemapOptions& options);

/// The JSON beside a texture.
Path sidecarOf(Path texture);

/// The mips must outlive it.
TexelView texelsOf(const std::vector<CubeMap>& mips);

using CubemapEncoder = std::function<ScaledTexture(const std::vector<CubeMap>& mips)>;

/// Takes the sun out if the options say so, and prefilters the rest.
BakedCubemap bakeCubemap(Environment environment, const CubemapOptions& options, const CubemapEncoder& encode,
                         Journal& journal);

}  // namespace bake
