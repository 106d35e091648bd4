#version 300 es
// Fills the directions with the static light's, once, for the texels that have no receiver.
#include "static_direction.glsl"

out mediump vec4 o_color;

void main() {
    o_color = forTarget(staticMoments(ivec2(gl_FragCoord.xy)));
}
