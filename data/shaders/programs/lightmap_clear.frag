#version 300 es
// Fills the lightmap with the static light, once, for the texels that have no receiver.
#include "static_light.glsl"

out mediump vec4 o_color;

void main() {
    o_color = vec4(staticLight(ivec2(gl_FragCoord.xy)), 1.0);
}
