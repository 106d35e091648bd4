#include "bake/image/texture_notes.h"

#include "bake/core/names.h"

namespace bake {
namespace {

/// KTX writes "S=r,T=d" and KTX2 "rd": the ways that the columns and the rows run.
Orientation orientationOf(std::string_view value) {
    const bool leftward = value.find('l') != std::string_view::npos, upward = value.find('u') != std::string_view::npos;
    if (leftward) return upward ? Orientation::HalfTurn : Orientation::FlipColumns;
    return upward ? Orientation::FlipRows : Orientation::Upright;
}

}  // namespace

TextureNotes notesOfKtxKeys(ByteSpan keys) {
    TextureNotes notes;
    ByteReader reader(keys);
    while (reader.remaining() >= sizeof(uint32_t)) {
        const auto size = reader.read<uint32_t>();
        if (size > reader.remaining()) {
            notes.doubts.emplace_back("its keys are damaged, so an orientation or a swizzle may be left out");
            break;
        }
        const std::string_view entry = asText(reader.take(size));
        reader.take(std::min<size_t>((4 - size % 4) % 4, reader.remaining()));
        const std::string key = lowerCase(entry.substr(0, entry.find('\0')));
        std::string_view value = entry.substr(std::min(key.size() + 1, entry.size()));
        value = value.substr(0, value.find('\0'));
        if (key == "ktxorientation") notes.orientation = orientationOf(value);
        if (key == "ktxcubemapincomplete") throw Error("some cube faces are missing");
        if (key != "ktxswizzle") continue;
        if (value.size() != 4 || value.find_first_not_of("rgba01") != std::string_view::npos)
            throw Error("its swizzle '", printable(value), "' is not four of r, g, b, a, 0 and 1");
        notes.swizzle = value;
    }
    return notes;
}

}  // namespace bake
