#version 300 es
// Takes a frame of exposed, linear light to the screen. Each pixel is the mean of u_factor squared of the frame's.
precision highp float;

#include "../display.glsl"

out mediump vec4 o_color;

uniform highp sampler2D u_frame;
uniform float u_factor;
uniform float u_diagram;  // 1 if the frame is no light, and is shown as it is

void main() {
    int factor = int(u_factor);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < factor * factor; ++i) {
        vec3 color = texelFetch(u_frame, ivec2(gl_FragCoord.xy) * factor + ivec2(i % factor, i / factor), 0).rgb;
        sum += mix(bake_rollOff(color), min(color, 1.0), u_diagram);
    }
    o_color = vec4(bake_encodeSrgb(sum / (u_factor * u_factor)), 1.0);
}
