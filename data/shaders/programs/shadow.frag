#version 300 es
// Option: ALPHA_MASK.
precision mediump float;

in highp vec2 v_uv;

uniform mediump sampler2D u_baseColorTexture;
uniform vec4 u_baseColor;
uniform float u_alphaCutoff;

void main() {
#ifdef ALPHA_MASK
    if (u_baseColor.a * texture(u_baseColorTexture, v_uv).a < u_alphaCutoff) discard;
#endif
}
