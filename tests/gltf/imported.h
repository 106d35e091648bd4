#pragma once

#include "support/gltf_edit.h"

namespace bake::test {

inline Scene imported(const Path& file) {
    Journal journal;
    return readScene(file, Images::All, journal);
}

}  // namespace bake::test
