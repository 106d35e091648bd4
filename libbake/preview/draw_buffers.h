// Gives a draw list's images and vertices to the current context.
#pragma once

#include "bake/preview/draw_list.h"

namespace bake {

/// An empty image becomes one white pixel.
GlObject uploadImage(const Rgba8Image& given, const DrawImage& use);

/// Tells the bound vertex array that the bound buffer holds a list's vertices.
void describeVertices();

/// From the bound vertex array.
void drawTriangles(const Draw& draw);

}  // namespace bake
