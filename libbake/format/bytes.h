#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include "bake/format/error.h"

namespace bake {

static_assert(std::endian::native == std::endian::little, "files are little-endian, and are copied as they lie");

using Bytes = std::vector<uint8_t>;
using ByteSpan = std::span<const uint8_t>;

/// The memory of a contiguous container of plain values.
template <class Container>
ByteSpan asBytes(const Container& values) {
    return {reinterpret_cast<const uint8_t*>(values.data()), values.size() * sizeof(*values.data())};
}

inline std::string_view asText(ByteSpan bytes) { return {reinterpret_cast<const char*>(bytes.data()), bytes.size()}; }

inline void appendBytes(Bytes& bytes, ByteSpan more) {
    const size_t end = bytes.size();
    bytes.resize(end + more.size());
    if (!more.empty()) std::memcpy(bytes.data() + end, more.data(), more.size());
}

template <class Value>
void appendValue(Bytes& bytes, const Value& value) {
    appendBytes(bytes, {reinterpret_cast<const uint8_t*>(&value), sizeof value});
}

inline void padTo(Bytes& bytes, size_t multiple, uint8_t fill = 0) {
    bytes.resize((bytes.size() + multiple - 1) / multiple * multiple, fill);
}

/// Reads a binary file front to back. Reading past the end throws, so a parser built on it refuses cut-off files.
class ByteReader {
public:
    explicit ByteReader(ByteSpan bytes) : rest_(bytes) {}

    size_t remaining() const { return rest_.size(); }

    ByteSpan take(uint64_t count) {
        if (count > rest_.size()) throwError("the file is cut off; copy or export it again");
        const ByteSpan taken = rest_.first(count);
        rest_ = rest_.subspan(count);
        return taken;
    }

    template <class Value>
    Value read() {
        Value value;
        std::memcpy(&value, take(sizeof value).data(), sizeof value);
        return value;
    }

    template <class Value>
    std::vector<Value> readArray(uint64_t count) {
        const ByteSpan source = take(count > rest_.size() ? count : count * sizeof(Value));
        std::vector<Value> values(count);
        if (count > 0) std::memcpy(values.data(), source.data(), source.size());
        return values;
    }

private:
    ByteSpan rest_;
};

}  // namespace bake
