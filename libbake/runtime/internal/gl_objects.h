// What gl.h does, in parts that report a failure and throw nothing.
#pragma once

#include "bake/runtime/gl.h"
#include "bake/runtime/internal/gl_api.h"

namespace bake {

bool rendersHalfFloats();

/// GL_TEXTURE_2D, GL_TEXTURE_3D or GL_TEXTURE_CUBE_MAP.
GLenum targetOf(const TextureShape& shape);

/// Empty if the device takes a texture of that shape, and else a sentence with both sizes.
std::string sizeComplaint(const TextureShape& shape, GLenum target);

/// uploadTexture() with no check. With GL_TEXTURE_2D_ARRAY the slices are its layers.
GlObject uploadAs(GLenum target, const Texture& texture);

/// Makes a level of a 2D texture colour attachment `index` of the draw framebuffer.
void attachColor(GLuint texture, GLint level = 0, GLenum index = 0);
bool framebufferIsComplete();

/// linkProgram(). If that fails, the result is empty and `complaint` has the driver's log.
GlObject tryToLink(const std::string& first, const std::string& fragment, std::string& complaint);

}  // namespace bake
