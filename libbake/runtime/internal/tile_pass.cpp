#include "bake/runtime/internal/tile_pass.h"

#include "bake/runtime/internal/gl_objects.h"
#include "bake/runtime/shader_pack.h"

namespace bake {
namespace {

constexpr size_t kTableWidth = 2048;
constexpr size_t kEntryBytes = 16;

enum Unit : GLenum { kRecordUnit, kColorUnit, kLightUnit, kDirectionUnit };

void bindTo(Unit unit, GLenum target, GLuint texture) {
    gl().ActiveTexture(GL_TEXTURE0 + unit);
    gl().BindTexture(target, texture);
}

/// It is left bound. Neither integers nor floats may be filtered, or the texture reads as black.
GlObject makeTable(GLenum format, size_t count) {
    GlObject table = makeTexture(GL_TEXTURE_2D);
    gl().TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl().TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    const TextureShape shape = tableShape(count);
    gl().TexStorage2D(GL_TEXTURE_2D, 1, format, shape.width, shape.height);
    return table;
}

void fillTable(GLenum format, GLenum type, ByteSpan entries) {
    const size_t rows = entries.size() / kEntryBytes / kTableWidth;
    const ByteSpan rest = entries.subspan(rows * kTableWidth * kEntryBytes);
    if (rows > 0) gl().TexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kTableWidth, GLsizei(rows), format, type, entries.data());
    if (rest.empty()) return;
    gl().TexSubImage2D(GL_TEXTURE_2D, 0, 0, GLint(rows), GLsizei(rest.size() / kEntryBytes), 1, format, type,
                       rest.data());
}

}  // namespace

TextureShape tableShape(size_t count) {
    count = std::max(count, size_t{1});
    return {int(std::min(count, kTableWidth)), int((count + kTableWidth - 1) / kTableWidth)};
}

TileSource uploadTiles(const TiledImage& image) {
    TileSource source{image.width, image.height, makeTable(GL_RGBA32UI, image.records.size())};
    fillTable(GL_RGBA_INTEGER, GL_UNSIGNED_INT, asBytes(image.records));
    source.lightPool = uploadAs(GL_TEXTURE_2D_ARRAY, image.lightPool);
    if (image.directionPool) source.directionPool = uploadAs(GL_TEXTURE_2D_ARRAY, *image.directionPool);
    return source;
}

bool TilePass::Variant::link(std::span<const std::string> options, std::string& complaint) {
    program = tryToLink(shaderSource("programs/tiles.vert"), shaderSource("programs/tiles.frag", options), complaint);
    if (program == 0) return false;
    gl().UseProgram(program);
    gl().Uniform1i(gl().GetUniformLocation(program, "u_records"), kRecordUnit);
    gl().Uniform1i(gl().GetUniformLocation(program, "u_colors"), kColorUnit);
    gl().Uniform1i(gl().GetUniformLocation(program, "u_lightPool"), kLightUnit);
    gl().Uniform1i(gl().GetUniformLocation(program, "u_directionPool"), kDirectionUnit);
    sizeLocation = gl().GetUniformLocation(program, "u_size");
    return true;
}

bool TilePass::create(const DeviceLighting& lighting, std::string& complaint) {
    const std::string direction[] = {"DIRECTION"};
    const bool needsPlain = lighting.reflections || (lighting.pageCount > 0 && !lighting.directional);
    if (needsPlain && !plain_.link({}, complaint)) return false;
    if (lighting.directional && !directional_.link(direction, complaint)) return false;

    colors_.assign(1 + lighting.lights.size(), {1, 1, 1, 0});
    colorTable_ = makeTable(GL_RGBA32F, colors_.size());
    vertices_ = GlObject(GlObject::Kind::VertexArray);
    instances_ = GlObject(GlObject::Kind::Buffer);
    gl().BindVertexArray(vertices_);
    gl().BindBuffer(GL_ARRAY_BUFFER, instances_);
    gl().VertexAttribIPointer(0, 4, GL_UNSIGNED_INT, sizeof(TileInstance), nullptr);
    gl().VertexAttribPointer(1, 1, GL_FLOAT, GL_FALSE, sizeof(TileInstance),
                             bufferOffset(offsetof(TileInstance, gain)));
    for (const GLuint location : {0U, 1U}) {
        gl().EnableVertexAttribArray(location);
        gl().VertexAttribDivisor(location, 1);
    }
    return true;
}

void TilePass::begin(std::span<const Vec3> colors) {
    for (size_t light = 0; light < colors.size(); ++light)
        colors_[light + 1] = {colors[light].x, colors[light].y, colors[light].z, 0};
    bindTo(kColorUnit, GL_TEXTURE_2D, colorTable_);
    fillTable(GL_RGBA, GL_FLOAT, asBytes(colors_));
    gl().BindVertexArray(vertices_);
    gl().BindBuffer(GL_ARRAY_BUFFER, instances_);
}

void TilePass::draw(const TileSource& source, unsigned framebuffer, std::span<const TileInstance> tiles) const {
    const Variant& variant = source.directionPool != 0 ? directional_ : plain_;
    gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    gl().Viewport(0, 0, source.width, source.height);
    gl().UseProgram(variant.program);
    gl().Uniform2f(variant.sizeLocation, float(source.width), float(source.height));
    bindTo(kDirectionUnit, GL_TEXTURE_2D_ARRAY, source.directionPool);
    bindTo(kLightUnit, GL_TEXTURE_2D_ARRAY, source.lightPool);
    bindTo(kRecordUnit, GL_TEXTURE_2D, source.records);
    // New storage for each draw, so that none waits for the one before it.
    gl().BufferData(GL_ARRAY_BUFFER, GLsizeiptr(tiles.size_bytes()), tiles.data(), GL_STREAM_DRAW);
    gl().DrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, GLsizei(tiles.size()));
}

}  // namespace bake
