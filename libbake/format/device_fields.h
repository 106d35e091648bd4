// The fields that the files of a device export are made of. docs/device-format.md describes them.
#pragma once

#include <initializer_list>

#include "bake/format/device_export.h"

namespace bake {

/// Reads a file front to back without throwing. After the first read past the end, or the first rule that is broken, it
/// has failed: every further read gives zeros, and every further list is empty.
class FieldReader {
public:
    explicit FieldReader(ByteSpan bytes) : rest_(bytes) {}

    bool failed() const { return failed_; }
    size_t remaining() const { return rest_.size(); }

    /// Returns whether all is still well.
    bool require(bool rule) {
        if (!rule) {
            failed_ = true;
            rest_ = {};
        }
        return !failed_;
    }

    template <class Value>
    Value read() {
        Value value{};
        if (!require(sizeof value <= rest_.size())) return value;
        std::memcpy(&value, rest_.data(), sizeof value);
        rest_ = rest_.subspan(sizeof value);
        return value;
    }

    /// It allocates no more than the file still holds.
    template <class Value>
    std::vector<Value> readArray(uint64_t count) {
        if (!require(count <= rest_.size() / sizeof(Value)) || count == 0) return {};
        std::vector<Value> values(count);
        std::memcpy(values.data(), rest_.data(), values.size() * sizeof(Value));
        rest_ = rest_.subspan(values.size() * sizeof(Value));
        return values;
    }

    /// Four bytes. It is `least` after a failure.
    uint32_t number(uint32_t least, uint32_t most);
    /// Four bytes, 0 or 1.
    bool flag() { return number(0, 1) != 0; }
    /// Finite.
    float real();
    Vec3 vector();
    std::string text();

private:
    ByteSpan rest_;
    bool failed_ = false;
};

inline void appendNumber(Bytes& bytes, size_t number) { appendValue(bytes, uint32_t(number)); }
void appendText(Bytes& bytes, const std::string& text);

void appendTexture(Bytes& bytes, const Texture& texture);
/// Its shape is possible, and it has all its bytes.
Texture readTexture(FieldReader& reader, std::initializer_list<PixelFormat> formats);

void appendTiledImage(Bytes& bytes, const TiledImage& image);

struct TiledImageRules {
    int width = 0, height = 0;
    size_t layers = 0;  ///< The static one too.
    bool directional = false;
};

TiledImage readTiledImage(FieldReader& reader, const TiledImageRules& rules);

/// Rounds its harmonics. Its lights' names are not stored.
void appendCompactProbes(Bytes& bytes, const ProbeGrid& grid);
ProbeGrid readCompactProbes(FieldReader& reader, const std::vector<std::string>& lights);

}  // namespace bake
