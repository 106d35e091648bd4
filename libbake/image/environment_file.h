#pragma once

#include "bake/core/files.h"
#include "bake/image/environment.h"

namespace bake {

enum class PictureLayout {
    Auto,      ///< By shape, checked against its edges: 2:1 is an equirect, 4:3 and 3:4 crosses, 6:1 and 1:6 strips.
    Equirect,  ///< Whatever the shape.
    Cube       ///< A cross, a strip or six faces in the usual order, whatever their edges say.
};

struct EnvironmentSettings {
    PictureLayout layout = PictureLayout::Auto;
    bool mirror = false;      ///< Negates X.
    float rotateDegrees = 0;  ///< After mirroring; counter-clockwise as seen from +Y.
    float strength = 1;       ///< Multiplies its light.
};

/// Reads a picture, a folder of six faces, or a KTX, KTX2 or DDS cubemap. Crosses, strips and faces are pictures, which
/// a viewer inside sees the right way round; cubemap files are as a GPU samples them.
Environment readEnvironment(const Path& path, const EnvironmentSettings& settings, Journal& journal);

/// The files of a folder that are the faces +X -X +Y -Y +Z -Z. Throws an Error unless there is one of each.
std::array<Path, 6> findFaceFiles(const Path& folder);

}  // namespace bake
