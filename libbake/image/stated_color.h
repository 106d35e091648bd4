// What a picture's file says its values mean.
#pragma once

#include <string>
#include <vector>

#include "bake/format/bytes.h"
#include "bake/image/color_space.h"

namespace bake {

struct StatedColor {
    Transfer transfer;
    Primaries primaries = kRec709;
    bool narrowRange = false;  ///< Black is 16 and white 235, of 255.
};

/// From the code points in a PNG's cICP chunk or in a HEIF file, which overrule a profile. A code that is not known
/// here adds to `doubts`.
std::optional<StatedColor> colorOfCodePoints(ByteSpan file, std::vector<std::string>& doubts);

/// From a PNG's sRGB, gAMA and cHRM chunks, which a profile overrules.
StatedColor colorOfPngChunks(ByteSpan png);

/// Converts stored values to linear Rec. 709, in place.
void convertToLinear(std::span<Vec3> pixels, const StatedColor& color, std::vector<std::string>& doubts);

}  // namespace bake
