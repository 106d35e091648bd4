#include "bake/gltf/plugin/ply_length.h"

#include <sstream>

namespace bake {
namespace {

struct PlyProperty {
    size_t countSize = 0;  ///< 0 unless it is a list.
    size_t valueSize = 0;
};

struct PlyElement {
    uint64_t count = 0;
    std::vector<PlyProperty> properties;
};

size_t plySize(const std::string& type) {
    if (type.ends_with("char") || type.ends_with("8")) return 1;
    if (type.ends_with("short") || type.ends_with("16")) return 2;
    return type == "double" || type.ends_with("64") ? 8 : 4;
}

void skipBinary(const PlyElement& element, bool bigEndian, ByteReader& reader) {
    for (uint64_t i = 0; i < element.count; ++i) {
        for (const PlyProperty& property : element.properties) {
            const ByteSpan digits = reader.take(property.countSize);
            uint32_t count = digits.empty() ? 1 : 0;
            for (size_t d = 0; d < digits.size(); ++d)
                count = count << 8 | digits[bigEndian ? d : digits.size() - 1 - d];
            reader.take(count * property.valueSize);
        }
    }
}

void skipText(const PlyElement& element, std::istream& text) {
    std::string word;
    for (uint64_t i = 0; i < element.count; ++i) {
        for (const PlyProperty& property : element.properties) {
            uint64_t count = 1;
            if (property.countSize > 0) text >> count;
            for (uint64_t value = 0; value < count; ++value) {
                if (!(text >> word)) break;
            }
            if (!text) throw Error("the file is cut off; copy or export it again");
        }
    }
}

}  // namespace

void requireWholePly(ByteSpan bytes) {
    std::istringstream text{std::string(asText(bytes))};
    std::vector<PlyElement> elements;
    std::string format, line, keyword;
    while (keyword != "end_header") {
        if (!std::getline(text, line) || text.eof()) throw Error("the file is cut off; copy or export it again");
        std::istringstream words(line);
        std::string first, second, third;
        words >> keyword >> first >> second >> third;
        if (keyword == "format") format = first;
        if (keyword == "element") elements.push_back({std::strtoull(second.c_str(), nullptr, 10)});
        if (keyword == "property" && !elements.empty()) {
            elements.back().properties.push_back(first == "list" ? PlyProperty{plySize(second), plySize(third)}
                                                                 : PlyProperty{0, plySize(first)});
        }
    }
    ByteReader reader(bytes.subspan(size_t(text.tellg())));
    for (const PlyElement& element : elements) {
        if (element.properties.empty()) continue;
        if (format == "ascii") {
            skipText(element, text);
        } else {
            skipBinary(element, format == "binary_big_endian", reader);
        }
    }
}

}  // namespace bake
