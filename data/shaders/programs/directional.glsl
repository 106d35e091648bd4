// The directional lightmap's part of baked_light.glsl. It follows material.glsl and highlight.glsl.
#include "../direction.glsl"

uniform mediump sampler2D u_direction;

mediump vec3 lean;
mediump vec4 splitLight;

// Returns what multiplies the lightmap under the normal map.
mediump float readDirection() {
    lean = bake_lean(texture(u_direction, v_bakedUvs.xy));
    splitLight = bake_splitLight(lean, geometricNormal);
#ifdef NO_DIRECTION
    return 1.0;
#else
    return bake_directionalFactor(splitLight, geometricNormal, normal);
#endif
}

// The share of the lightmap's light that is drawn as a highlight.
mediump float highlightedShare() {
    return bake_highlightShare(roughness, splitLight) * (1.0 - splitLight.w);
}

// `flatLight` is the lightmap's own value.
highp vec3 bakedHighlight(highp vec3 flatLight, mediump vec3 fgd) {
    mediump float strength = length(splitLight.xyz);
    mediump vec3 toLight = splitLight.xyz / max(strength, 1e-3);
    highp vec3 illuminance = flatLight * (3.14159265 * strength * bake_highlightShare(roughness, splitLight));
    return illuminance * highlightOf(toLight, bake_highlightRoughness(roughness, lean), fgd);
}

// What a sheen reflects of the lightmap, over its colour. `albedo` is its share of light that comes from all around.
highp vec3 bakedSheen(highp vec3 flatLight, mediump float albedo) {
    mediump float strength = length(splitLight.xyz);
    mediump vec3 toLight = splitLight.xyz / max(strength, 1e-3);
    return flatLight * (splitLight.w * albedo + 3.14159265 * strength * sheenOf(toLight));
}
