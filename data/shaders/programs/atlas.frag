#version 300 es
// Shows the lightmap itself, as a square in the middle of the screen.
precision highp float;

in vec2 v_clip;
out mediump vec4 o_color;

uniform mediump sampler2D u_lightmap;
uniform float u_lightmapScale;
uniform vec2 u_aspect;

void main() {
    vec2 place = v_clip * u_aspect;
    vec3 light = texture(u_lightmap, 0.5 + vec2(0.5, -0.5) * place).rgb * u_lightmapScale;
    o_color = vec4(max(abs(place.x), abs(place.y)) > 1.0 ? vec3(0.007) : min(0.5 * light, 6e4), 1.0);
}
