#include "bake/gltf/plugin/fbx_records.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace bake {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kBinaryMagic = "Kaydara FBX Binary";
constexpr int kDeepestRecord = 64;

[[noreturn]] void refuse() { throw Error("it is cut off or damaged; export it again, or as glTF"); }

FbxValue numberValue(int64_t number) { return {false, {}, double(number), number}; }

class BinaryParser {
public:
    explicit BinaryParser(ByteSpan bytes) : size_(bytes.size()), reader_(bytes) {
        constexpr size_t kVersionAt = 23;
        constexpr uint32_t kFirstWideVersion = 7500;
        reader_.take(kVersionAt);
        wide_ = reader_.read<uint32_t>() >= kFirstWideVersion;
    }

    /// Up to `end`, or to the empty record that closes a list.
    void readChildren(FbxRecord& parent, uint64_t end, int depth) {
        if (depth > kDeepestRecord) refuse();
        while (position() < end) {
            const uint64_t recordEnd = readCount();
            const uint64_t values = readCount();
            readCount();
            const ByteSpan name = reader_.take(reader_.read<uint8_t>());
            if (recordEnd == 0) return;
            FbxRecord& record = parent.children.emplace_back(FbxRecord{std::string(asText(name))});
            for (uint64_t i = 0; i < values; ++i) record.values.push_back(readValue());
            readChildren(record, recordEnd, depth + 1);
            if (position() > recordEnd) refuse();
            reader_.take(recordEnd - position());
        }
    }

private:
    uint64_t position() const { return size_ - reader_.remaining(); }
    uint64_t readCount() { return wide_ ? reader_.read<uint64_t>() : reader_.read<uint32_t>(); }

    FbxValue readText() {
        const std::string_view text = asText(reader_.take(reader_.read<uint32_t>()));
        const size_t split = text.find("\0\1"sv);
        if (split == std::string_view::npos) return {true, std::string(text)};
        return {true, concat(text.substr(split + 2), "::", text.substr(0, split))};
    }

    FbxValue readValue() {
        switch (reader_.read<char>()) {
            case 'C': return numberValue(reader_.read<uint8_t>() & 1);  // 1 and 0, or 'Y' and 'T'
            case 'Y': return numberValue(reader_.read<int16_t>());
            case 'I': return numberValue(reader_.read<int32_t>());
            case 'L': return numberValue(reader_.read<int64_t>());
            case 'F': return {.number = reader_.read<float>()};
            case 'D': return {.number = reader_.read<double>()};
            case 'S': return readText();
            case 'R': reader_.take(reader_.read<uint32_t>()); return {};
            case 'b':
            case 'c':
            case 'd':
            case 'f':
            case 'i':
            case 'l': {
                const auto [count, encoding, length] = reader_.read<std::array<uint32_t, 3>>();
                reader_.take(length);
                return {};
            }
            default: refuse();
        }
    }

    size_t size_;
    ByteReader reader_;
    bool wide_ = false;
};

/// A record is `Name:`, values with commas between them, and perhaps its children in braces.
class TextParser {
public:
    explicit TextParser(std::string_view text) : rest_(text) {}

    void readChildren(FbxRecord& parent, int depth) {
        if (depth > kDeepestRecord) refuse();
        for (skipSpace(); !rest_.empty(); skipSpace()) {
            if (takeIf('}')) {
                if (depth == 0) refuse();
                return;
            }
            if (takeIf('{')) {
                if (parent.children.empty()) refuse();
                readChildren(parent.children.back(), depth + 1);
            } else if (takeIf('"')) {
                addValue(parent, takeUntil("\""), true);
                if (!takeIf('"')) refuse();
            } else {
                const std::string_view word = takeUntil(" \t\r\n,:;{}\"");
                if (takeIf(':')) {
                    parent.children.push_back({std::string(word)});
                } else {
                    addValue(parent, word, false);
                }
            }
        }
        if (depth > 0) refuse();
    }

private:
    bool takeIf(char letter) {
        if (!rest_.starts_with(letter)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    std::string_view takeUntil(std::string_view ends) {
        const std::string_view taken = rest_.substr(0, rest_.find_first_of(ends));
        rest_.remove_prefix(taken.size());
        return taken;
    }

    void skipSpace() {
        do {
            rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n,"), rest_.size()));
        } while (rest_.starts_with(';') && !takeUntil("\r\n").empty());
    }

    static void addValue(FbxRecord& parent, std::string_view word, bool quoted) {
        if (parent.children.empty()) refuse();
        FbxRecord& record = parent.children.back();
        if (record.name == "a" || record.name == "Content") return;
        FbxValue& value = record.values.emplace_back(FbxValue{quoted, quoted ? std::string(word) : ""});
        if (quoted) return;
        if (word.starts_with('+')) word.remove_prefix(1);
        std::from_chars(word.data(), word.data() + word.size(), value.number);
        std::from_chars(word.data(), word.data() + word.size(), value.whole);
    }

    std::string_view rest_;
};

}  // namespace

const FbxValue& FbxRecord::operator[](size_t index) const {
    static const FbxValue none;
    return index < values.size() ? values[index] : none;
}

const FbxRecord& FbxRecord::child(std::string_view wanted) const {
    static const FbxRecord none;
    const auto found = std::ranges::find(children, wanted, &FbxRecord::name);
    return found == children.end() ? none : *found;
}

bool isFbx(ByteSpan bytes) {
    constexpr size_t kHeaderWithin = 4096;
    return asText(bytes).starts_with(kBinaryMagic) ||
           asText(bytes).substr(0, kHeaderWithin).find("FBXHeaderExtension:") != std::string_view::npos;
}

FbxRecord parseFbxRecords(ByteSpan bytes) {
    FbxRecord root;
    if (asText(bytes).starts_with(kBinaryMagic)) {
        BinaryParser(bytes).readChildren(root, bytes.size(), 0);
    } else {
        TextParser(asText(bytes)).readChildren(root, 0);
    }
    return root;
}

}  // namespace bake
