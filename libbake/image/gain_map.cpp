#include "bake/image/gain_map.h"

#include <charconv>

#include "bake/core/parallel.h"
#include "bake/image/png_jpeg.h"

namespace bake {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kAdobeNamespace = "ns.adobe.com/hdr-gain-map/", kIsoName = "urn:iso:std:iso:ts:21496:-1\0"sv;
constexpr size_t kNowhere = std::string_view::npos;

/// The text of a property, which XMP writes as an attribute or as an element.
std::string_view xmpProperty(std::string_view xmp, std::string_view name) {
    const size_t start = xmp.find(concat(":", name));
    if (start == kNowhere) return {};
    xmp.remove_prefix(start + 1 + name.size());
    const size_t open = xmp.find_first_of("\"'>");
    if (open == kNowhere) return {};
    const size_t close = xmp[open] == '>' ? xmp.find(concat(":", name), open) : xmp.find(xmp[open], open + 1);
    return xmp.substr(open, close - open);
}

/// One number, or a list with one for each channel. Each follows a quotation mark or a tag.
Vec3 xmpChannels(std::string_view xmp, std::string_view name, float fallback) {
    const std::string_view text = xmpProperty(xmp, name);
    std::vector<float> values;
    for (size_t at = 0; at < text.size(); at = text.find('>', at + 1)) {
        const size_t first = std::min(text.find_first_not_of(" \t\r\n+", at + 1), text.size());
        float value = 0;
        if (std::from_chars(text.data() + first, text.data() + text.size(), value).ec == std::errc())
            values.push_back(value);
    }
    if (values.size() == 3) return {values[0], values[1], values[2]};
    return Vec3::all(values.empty() ? fallback : values[0]);
}

std::optional<GainMap> fromXmp(std::string_view xmp) {
    if (xmp.find(kAdobeNamespace) == kNowhere || xmpProperty(xmp, "GainMapMax").empty()) return {};
    if (xmpProperty(xmp, "BaseRenditionIsHDR").find("True") != kNowhere) return {};
    constexpr float kDefaultOffset = 1 / 64.0f;
    return GainMap{{},
                   xmpChannels(xmp, "GainMapMin", 0),
                   xmpChannels(xmp, "GainMapMax", 0),
                   xmpChannels(xmp, "Gamma", 1),
                   xmpChannels(xmp, "OffsetSDR", kDefaultOffset),
                   xmpChannels(xmp, "OffsetHDR", kDefaultOffset)};
}

/// After the name come two versions, flags, the headroom of both pictures, and five fractions for each channel.
std::optional<GainMap> fromIso(ByteSpan segment) {
    constexpr uint8_t kThreeChannels = 0x80, kCommonDenominator = 0x08, kBackward = 0x04;
    if (!asText(segment).starts_with(kIsoName)) return {};
    ByteReader reader(segment.subspan(kIsoName.size()));
    if (bigEndian(reader.take(2)) != 0) return {};
    reader.take(2);
    const auto flags = reader.read<uint8_t>();
    const uint32_t common = (flags & kCommonDenominator) != 0 ? bigEndian(reader.take(4)) : 0;
    const auto fraction = [&] {
        const auto numerator = int32_t(bigEndian(reader.take(4)));
        return float(numerator) / float(common != 0 ? common : bigEndian(reader.take(4)));
    };
    const float baseHeadroom = fraction();
    const float resultHeadroom = fraction();
    if ((flags & kBackward) != 0 || resultHeadroom < baseHeadroom) return {};
    GainMap map;
    for (int channel = 0; channel < 3; ++channel) {
        const bool stated = channel == 0 || (flags & kThreeChannels) != 0;
        for (Vec3* field : {&map.leastStops, &map.mostStops, &map.gamma, &map.baseOffset, &map.resultOffset})
            (*field)[channel] = stated ? fraction() : field->x;
    }
    return map;
}

bool isSound(const GainMap& map) {
    return isFinite(map.leastStops + map.mostStops + map.gamma + map.baseOffset + map.resultOffset) &&
           maxComponent(-map.gamma) < 0;
}

}  // namespace

std::optional<GainMap> findGainMap(ByteSpan jpegFile) try {
    ByteSpan rest = jpegFile.subspan(parseJpegStream(jpegFile).bytes.size());
    for (size_t start = 0; (start = asText(rest).find("\xFF\xD8\xFF")) != kNowhere;) {
        const JpegStream stream = parseJpegStream(rest.subspan(start));
        for (const ByteSpan segment : stream.metadata) {
            std::optional<GainMap> map = fromXmp(asText(segment));
            if (!map) map = fromIso(segment);
            if (!map || !isSound(*map)) continue;
            map->jpeg = stream.bytes;
            return map;
        }
        rest = rest.subspan(start + stream.bytes.size());
    }
    return {};
} catch (const Error&) {
    return {};  // what follows the picture need not be a JPEG
}

bool mentionsGainMap(ByteSpan file) {
    const std::string_view text = asText(file);
    return std::ranges::any_of(std::array{kAdobeNamespace, kIsoName, "aux:hdrgainmap"sv, "ns.apple.com/HDRGainMap"sv},
                               [&](std::string_view name) { return text.find(name) != kNowhere; });
}

void applyGainMap(Image& picture, const GainMap& map, const Image& stored) {
    parallelFor(size_t(picture.height), [&](size_t row) {
        for (int x = 0; x < picture.width; ++x) {
            const Vec3 shares = bilinear(
                stored, {(float(x) + 0.5f) / float(picture.width), (float(row) + 0.5f) / float(picture.height)});
            Vec3& pixel = picture.at(x, int(row));
            for (int channel = 0; channel < 3; ++channel) {
                const float share = std::pow(shares[channel], 1 / map.gamma[channel]);
                const float gain = std::exp2(std::lerp(map.leastStops[channel], map.mostStops[channel], share));
                pixel[channel] =
                    std::max((pixel[channel] + map.baseOffset[channel]) * gain - map.resultOffset[channel], 0.0f);
            }
        }
    });
}

}  // namespace bake
