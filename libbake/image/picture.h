// A decoded picture, with what its file says about it.
#pragma once

#include <string>

#include "bake/image/image.h"

namespace bake {

enum class Projection {
    Unstated,
    Equirect,
    OpenExrCube,  ///< A column of six faces that lie as OpenEXR defines them. See cubeFromOpenExr().
    Cubemap,      ///< A column of six faces, as a GPU samples them.
};

struct Picture {
    Image image;  ///< Upright.
    Projection projection = Projection::Unstated;
    float pixelAspect = 1;  ///< A pixel's width over its height.
    /// What was guessed or left out, each to follow the file's name in a warning.
    std::vector<std::string> doubts;
};

/// The values of EXIF's and TIFF's orientation, named for what makes the stored picture upright.
enum class Orientation {
    Upright = 1,
    FlipColumns,
    HalfTurn,
    FlipRows,
    Transpose,
    TurnClockwise,
    Transverse,
    TurnCounterClockwise
};

Image upright(Image stored, Orientation orientation);

/// The part of a picture that starts at (left, top). What lies outside the picture is black.
Image cropped(const Image& picture, int64_t left, int64_t top, int width, int height);

}  // namespace bake
