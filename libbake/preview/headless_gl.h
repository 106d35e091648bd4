// GLES with no display, and pictures from it.
#pragma once

#include "bake/image/image.h"
#include "bake/runtime/gl.h"

namespace bake {

/// Makes a surfaceless context current on the first call. It lasts as long as the process.
void requireHeadlessGl();

/// A half-float picture with a depth buffer.
class RenderTarget {
public:
    RenderTarget(int width, int height);

    /// Sets the viewport too.
    void bind() const;
    /// Top row first, as the picture is seen.
    Image read() const;

private:
    int width_, height_;
    GlObject color_, depth_, framebuffer_;
};

/// One face or the whole of a level, with its rows as they are stored. sRGB comes back linear.
Image readTexture(unsigned texture, unsigned target, int level, int width, int height);

}  // namespace bake
