#include "bake/export/sky.h"

#include "bake/image/equirect.h"
#include "bake/image/texture_file.h"

namespace bake {

CubeMap cubeOfLevel(const ScaledTexture& stored, size_t level) {
    CubeMap cube;
    cube.size = stored.texture.shape.widthAt(level);
    cube.texels = pictureOfLevel(stored, level).pixels;
    return cube;
}

CubeMap sharpSky(const BakedCubemap& environment) {
    if (environment.lobe != LobeKind::Ggx)
        throw Error("env.ktx2 is blurred for sheen, and holds no sharp sky; prefilter it with the GGX lobe");
    return cubeOfLevel(environment, 0);
}

Image skyPanorama(const BakedCubemap& environment) {
    constexpr int kLeastSide = 16;
    const CubeMap cube = sharpSky(environment);
    return equirectFromCube(cube, 4 * std::max(cube.size, kLeastSide));
}

}  // namespace bake
