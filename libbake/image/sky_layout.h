// From pictures to an environment: which layout they have, judged by their shape and checked against their edges.
#pragma once

#include "bake/image/environment_file.h"
#include "bake/image/picture.h"

namespace bake {

/// Whatever is guessed, or does not join up, adds to `picture.doubts`. Throws an Error for a shape that is no layout.
Environment environmentOfPicture(Picture& picture, PictureLayout wanted);

/// From six pictures that claim to be +X -X +Y -Y +Z -Z.
Environment environmentOfFaces(const CubeMap& faces, PictureLayout wanted, std::vector<std::string>& doubts);

/// Throws an Error that names the limit.
void requireFaceSize(int size);

}  // namespace bake
