// Owners for the GLES objects that the runtime makes. All need a current context, of ES 3.0 or later.
#pragma once

#include <string>
#include <utility>

#include "bake/format/texture.h"

namespace bake {

class GlObject {
public:
    enum class Kind { Texture, Buffer, Framebuffer, VertexArray, Program };

    GlObject() = default;
    explicit GlObject(Kind kind);
    GlObject(GlObject&& other) noexcept : kind_(other.kind_), name_(std::exchange(other.name_, 0)) {}
    GlObject& operator=(GlObject&& other) noexcept {
        return std::swap(kind_, other.kind_), std::swap(name_, other.name_), *this;
    }
    ~GlObject();

    /// 0 if it is empty.
    operator unsigned() const { return name_; }

private:
    Kind kind_ = Kind::Texture;
    unsigned name_ = 0;
};

bool hasGlExtension(std::string_view name);
/// Whether the context can sample the format with filtering.
bool canSample(PixelFormat format);

/// A 2D, 3D or cube texture that is filtered and clamped, and is left bound. Throws an Error unless canSample().
GlObject uploadTexture(const Texture& texture);

/// A texture of GLES target `target`, filtered and clamped, with no storage yet. It is left bound.
GlObject makeTexture(unsigned target, bool mips = false);

/// It is left bound.
GlObject makeBuffer(unsigned target, ByteSpan bytes);

/// From the sources of a vertex and a fragment shader, or of a compute shader alone. Throws an Error with the log.
GlObject linkProgram(const std::string& first, const std::string& fragment = {});

}  // namespace bake
