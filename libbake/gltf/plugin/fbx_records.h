// The tree of records in an FBX file, binary or text, without its arrays and its embedded files.
#pragma once

#include <string>

#include "bake/format/bytes.h"

namespace bake {

struct FbxValue {
    bool isText = false;
    std::string text;  ///< An object's name is "Class::name" in either form of the file.
    double number = 0;
    int64_t whole = 0;  ///< Exact, as ids need.
};

struct FbxRecord {
    std::string name;
    std::vector<FbxValue> values;
    std::vector<FbxRecord> children;

    /// These give an empty one where there is none.
    const FbxValue& operator[](size_t index) const;
    const FbxRecord& child(std::string_view wanted) const;
};

bool isFbx(ByteSpan bytes);

/// The file's records are the result's children. Throws an Error if it is cut off or damaged.
FbxRecord parseFbxRecords(ByteSpan bytes);

}  // namespace bake
