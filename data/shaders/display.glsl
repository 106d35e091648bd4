// From exposed, linear light to what a screen takes.
#ifndef BAKE_DISPLAY_GLSL
#define BAKE_DISPLAY_GLSL

// Leaves all up to 0.6 as it is, and rolls the rest off toward 1 and toward white.
mediump vec3 bake_rollOff(highp vec3 color) {
    highp float peak = max(max(color.r, color.g), max(color.b, 0.6));
    highp float rolled = 1.0 - 0.16 / (peak - 0.2);
    return mix(vec3(rolled), color * (rolled / peak), 1.0 / (1.0 + 0.2 * (peak - rolled)));
}

mediump vec3 bake_encodeSrgb(mediump vec3 color) {
    return mix(12.92 * color, 1.055 * pow(max(color, 1e-4), vec3(1.0 / 2.4)) - 0.055, step(0.0031308, color));
}

#endif
