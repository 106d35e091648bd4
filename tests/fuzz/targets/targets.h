// One entry for each parser that the project wrote. libFuzzer and the tests both run them.
#pragma once

#include "bake/format/bytes.h"

namespace bake::test {

struct FuzzTarget {
    std::string name;
    /// May throw an Error, and nothing else.
    void (*parse)(ByteSpan bytes);
    /// Small files that are valid, and not once they are cut off.
    std::vector<Bytes> seeds;
    bool endsMarked = true;  ///< False for a format in which a prefix can be a whole file.
    bool forgiving = false;  ///< It takes what it can from any bytes, and need refuse none.
};

/// FBX, DAE, 3DS, OBJ, MTL and PLY, as far as they are read here and not by Assimp.
FuzzTarget modelsTarget();

/// Either file of a device export.
FuzzTarget exportTarget();

std::vector<FuzzTarget> fuzzTargets();

}  // namespace bake::test
