// Owners for the GLES objects that the runtime makes. All need a current context, of ES 3.0 or later.
#pragma once

#include <string>
#include <utility>

#include "bake/format/texture.h"

namespace bake {

using GlFunction = void (*)();
/// Such as eglGetProcAddress. It must give the core functions too.
using GlLoader = GlFunction (*)(const char* name);

/// From now on the runtime calls GLES through the functions that `loader` gives, and not through the system's library.
/// Returns false, and changes nothing, if one of ES 3.0 is missing. No other thread may be in the runtime meanwhile.
[[nodiscard]] bool useGlLoader(GlLoader loader);

/// Call it when the context is lost, before anything of the runtime's is used or destroyed in a new one. Every GlObject
/// made so far becomes empty, so it deletes nothing, and the classes that own them draw nothing. It makes no GLES call.
void glContextLost();

class GlObject {
public:
    enum class Kind { Texture, Buffer, Framebuffer, VertexArray, Program };

    GlObject() = default;
    explicit GlObject(Kind kind);
    GlObject(GlObject&& other) noexcept { *this = std::move(other); }
    GlObject& operator=(GlObject&& other) noexcept {
        std::swap(kind_, other.kind_);
        std::swap(name_, other.name_);
        std::swap(lostBefore_, other.lostBefore_);
        return *this;
    }
    ~GlObject();

    /// 0 if it is empty.
    operator unsigned() const;

private:
    Kind kind_ = Kind::Texture;
    unsigned name_ = 0;
    uint32_t lostBefore_ = 0;  ///< How many contexts had been lost when it was made.
};

bool hasGlExtension(std::string_view name);
/// Whether the context can sample the format with filtering.
bool canSample(PixelFormat format);

/// A 2D, 3D or cube texture that is filtered and clamped, and is left bound. Throws an Error unless canSample(),
/// or if it is too large for the device.
GlObject uploadTexture(const Texture& texture);

/// A texture of GLES target `target`, filtered and clamped, with no storage yet. It is left bound.
GlObject makeTexture(unsigned target, bool mips = false);

/// It is left bound.
GlObject makeBuffer(unsigned target, ByteSpan bytes);

/// From the sources of a vertex and a fragment shader, or of a compute shader alone. Throws an Error with the log.
GlObject linkProgram(const std::string& first, const std::string& fragment = {});

}  // namespace bake
