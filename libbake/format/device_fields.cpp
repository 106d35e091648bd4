#include "bake/format/device_fields.h"

#include "bake/format/limits.h"

namespace bake {
namespace {

bool liesIn(const PatchPlace& place, const TextureShape& pool) {
    return place.side <= kTileSide && place.sheet < pool.depth && place.x + place.side <= pool.width &&
           place.y + place.side <= pool.height;
}

Texture readPool(FieldReader& reader, std::initializer_list<PixelFormat> formats) {
    Texture pool = readTexture(reader, formats);
    const TextureShape& shape = pool.shape;
    reader.require(shape.depth > 0 && shape.depth <= kMaxSheets && pool.levels.size() == 1);
    reader.require(shape.width <= kMaxSheetSide && shape.height <= kMaxSheetSide);
    reader.require(shape.width % 4 == 0 && shape.height % 4 == 0);
    return pool;
}

void checkRecords(FieldReader& reader, const TiledImage& image, size_t layers) {
    for (size_t tile = 0; !reader.failed() && tile < image.tileCount(); ++tile) {
        uint32_t leastLayer = 0;
        for (const TileRecord& record : image.recordsOf(tile)) {
            reader.require(record.layer() >= leastLayer && record.layer() < layers);
            leastLayer = record.layer() + 1;
            reader.require(liesIn(record.light(), image.lightPool.shape));
            if (image.directionPool) reader.require(liesIn(record.direction(), image.directionPool->shape));
        }
    }
}

}  // namespace

uint32_t FieldReader::number(uint32_t least, uint32_t most) {
    const auto value = read<uint32_t>();
    return require(value >= least && value <= most) ? value : least;
}

float FieldReader::real() {
    const auto value = read<float>();
    return require(std::isfinite(value)) ? value : 0;
}

Vec3 FieldReader::vector() {
    const auto value = read<Vec3>();
    return require(isFinite(value)) ? value : Vec3{};
}

std::string FieldReader::text() {
    const std::vector<char> letters = readArray<char>(read<uint32_t>());
    // The C interface hands it out as a C string.
    require(std::ranges::find(letters, '\0') == letters.end());
    return {letters.begin(), letters.end()};
}

void appendText(Bytes& bytes, const std::string& text) {
    appendNumber(bytes, text.size());
    appendBytes(bytes, asBytes(text));
}

void appendTexture(Bytes& bytes, const Texture& texture) {
    appendNumber(bytes, infoOf(texture.format).vulkan);
    const TextureShape& shape = texture.shape;
    for (const int extent : {shape.width, shape.height, shape.depth, shape.faces}) appendNumber(bytes, size_t(extent));
    appendNumber(bytes, texture.levels.size());
    for (const Bytes& level : texture.levels) appendBytes(bytes, level);
}

Texture readTexture(FieldReader& reader, std::initializer_list<PixelFormat> formats) {
    const auto code = reader.read<uint32_t>();
    const auto* format = std::ranges::find(formats, code, [](PixelFormat each) { return infoOf(each).vulkan; });
    if (!reader.require(format != formats.end())) return {};
    Texture texture{*format};
    TextureShape& shape = texture.shape;
    shape.width = int(reader.number(1, kMaxAtlasSide));
    shape.height = int(reader.number(1, kMaxAtlasSide));
    shape.depth = int(reader.number(0, kMaxSheets));
    shape.faces = int(reader.number(1, 6));
    reader.require(shape.faces == 1 || (shape.faces == 6 && shape.width == shape.height && shape.depth == 0));
    // It keeps the sizes of a level within the 32 bits of a small phone's size_t.
    constexpr int64_t kMostTexels = int64_t{1} << 28;
    reader.require(int64_t{shape.width} * shape.height * shape.imagesAt(0) <= kMostTexels);
    const uint32_t levels = reader.number(1, uint32_t(std::bit_width(uint32_t(shape.width))));
    for (size_t level = 0; !reader.failed() && level < levels; ++level)
        texture.levels.push_back(reader.readArray<uint8_t>(texture.levelBytes(level)));
    return texture;
}

void appendTiledImage(Bytes& bytes, const TiledImage& image) {
    appendValue(bytes, image.max);
    for (size_t tile = 0; tile < image.tileCount(); ++tile) appendValue(bytes, uint16_t(image.recordsOf(tile).size()));
    appendBytes(bytes, asBytes(image.records));
    appendTexture(bytes, image.lightPool);
    if (image.directionPool) appendTexture(bytes, *image.directionPool);
}

TiledImage readTiledImage(FieldReader& reader, const TiledImageRules& rules) {
    using enum PixelFormat;
    TiledImage image{rules.width, rules.height, reader.real()};
    reader.require(image.max == 0 || (image.max > 0 && std::isnormal(image.max)));
    uint64_t total = 0;
    for (const uint16_t count : reader.readArray<uint16_t>(image.tileCount())) {
        image.firstRecords.push_back(uint32_t(total));
        total += count;
    }
    reader.require(total <= UINT32_MAX);
    image.firstRecords.push_back(uint32_t(total));
    image.records = reader.readArray<TileRecord>(total);
    image.lightPool = readPool(reader, {Astc, Etc2Rgb, Rgb8});
    if (rules.directional) image.directionPool = readPool(reader, {Astc, Etc2Rgba, Rgba8Unorm});
    checkRecords(reader, image, rules.layers);
    return image;
}

}  // namespace bake
