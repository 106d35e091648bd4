#version 300 es
// Takes a frame of exposed, linear light to the screen. Each pixel is the mean of u_factor squared of the frame's.
// Option: CLOSE_CRACKS, for a frame whose alpha is 0 where no surface was drawn.
precision highp float;

#include "../display.glsl"

out mediump vec4 o_color;

uniform highp sampler2D u_frame;
uniform float u_factor;
uniform float u_diagram;  // 1 if the frame is no light, and is shown as it is

vec4 sampleAt(ivec2 place) {
    return texelFetch(u_frame, clamp(place, ivec2(0), textureSize(u_frame, 0) - 1), 0);
}

// Where a vertex lies on another triangle's edge, rounding opens a crack that is far thinner than a sample. Now and then
// one falls through and finds the sky, which indoors is a spark. So a bare sample between two covered ones is their mean.
vec3 colorAt(ivec2 place) {
    vec4 own = sampleAt(place);
#ifdef CLOSE_CRACKS
    for (int axis = 0; axis < 2 && own.a == 0.0; ++axis) {
        vec4 before = sampleAt(place - ivec2(1 - axis, axis));
        vec4 after = sampleAt(place + ivec2(1 - axis, axis));
        if (min(before.a, after.a) >= 1.0) own = 0.5 * (before + after);
    }
#endif
    return own.rgb;
}

void main() {
    int factor = int(u_factor);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < factor * factor; ++i) {
        vec3 color = colorAt(ivec2(gl_FragCoord.xy) * factor + ivec2(i % factor, i / factor));
        sum += mix(bake_rollOff(color), min(color, 1.0), u_diagram);
    }
    o_color = vec4(bake_encodeSrgb(sum / (u_factor * u_factor)), 1.0);
}
