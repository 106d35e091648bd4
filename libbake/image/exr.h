// The only door to OpenEXR.
#pragma once

#include <optional>

#include "bake/core/files.h"
#include "bake/format/bytes.h"
#include "bake/image/cube_map.h"
#include "bake/image/picture.h"

namespace bake {

bool isExr(ByteSpan bytes);

/// The display window of the layer that chooseExrLayer() picks, in Rec. 709. Alpha is not used.
Picture decodeExrPicture(ByteSpan bytes);
/// The same from a file, without holding all of it in memory. Gives nothing for a file that is not a sound EXR of one
/// part with a header of the usual size: decodeExrPicture() then reads it, or says what is wrong.
std::optional<Picture> streamExrPicture(const Path& path);
Image decodeExr(ByteSpan bytes);

/// From a column of six finite faces in OpenEXR's own layout, whose outer pixels lie on the cube's edges.
CubeMap cubeFromOpenExr(const Image& column);

/// The last digits of baked light are noise. Deflate takes far longer than run lengths to gain nothing on them.
enum class ExrPacking { RunLength, Deflate };

/// 32-bit floats, without loss.
Bytes encodeExr(const Image& image, ExrPacking packing = ExrPacking::RunLength);

}  // namespace bake
