// glTF's directional, point and spot lights.
#ifndef BAKE_PUNCTUAL_GLSL
#define BAKE_PUNCTUAL_GLSL

// Returns the unit vector to the light, and in w what to multiply its intensity by.
// light: the position and 1, or the direction to a directional light and 0.
// cone: the axis times the falloff's scale, and its offset; (0, 0, 0, 1) for no cone.
// It is highp because a squared distance overflows a half float at 256 m.
highp vec4 bake_punctual(highp vec3 position, highp vec4 light, highp vec4 cone, highp float inverseRange) {
    highp vec3 toLight = light.xyz - position * light.w;
    highp float squared = max(dot(toLight, toLight), 1e-12), reach = squared * inverseRange * inverseRange;
    toLight *= inversesqrt(squared);
    highp float spot = clamp(cone.w - dot(toLight, cone.xyz), 0.0, 1.0);
    return vec4(toLight, spot * spot * clamp(1.0 - reach * reach, 0.0, 1.0) / squared);
}

#endif
