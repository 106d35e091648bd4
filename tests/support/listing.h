// Bytes from a text that gives them field by field, as tests/export/frozen does.
#pragma once

#include <sstream>

#include "bake/core/files.h"

namespace bake::test {

inline void appendListedValue(Bytes& bytes, const std::string& type, const std::string& value) {
    if (type == "text") return appendBytes(bytes, asBytes(value));
    if (type == "f32") return appendValue(bytes, std::stof(value));
    const unsigned long number = std::stoul(value, nullptr, 0);
    if (type == "u8") return appendValue(bytes, uint8_t(number));
    if (type == "u16") return appendValue(bytes, uint16_t(number));
    if (type == "u32") return appendValue(bytes, uint32_t(number));
    throw Error("a listing has the unknown type ", type);
}

inline Bytes bytesOfListing(const Path& file) {
    Bytes bytes;
    std::istringstream lines{std::string(asText(readFile(file)))};
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line.substr(0, line.find('#')));
        std::string type;
        words >> type;
        for (std::string word; words >> word;) {
            const size_t star = word.find('*');
            const int copies = star == std::string::npos ? 1 : std::stoi(word.substr(star + 1));
            for (int copy = 0; copy < copies; ++copy) appendListedValue(bytes, type, word.substr(0, star));
        }
    }
    return bytes;
}

}  // namespace bake::test
