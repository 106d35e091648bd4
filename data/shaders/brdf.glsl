// The lobes for real-time lights. They are the ones that the tables integrate.
#ifndef BAKE_BRDF_GLSL
#define BAKE_BRDF_GLSL

// GGX times height-correlated Smith visibility. `nCrossH` gives 1 - (n.h)^2 without the cancellation that would leave
// a half float no digits in the highlight.
mediump float bake_ggx(mediump float roughness, mediump float nDotV, mediump float nDotL, mediump float nDotH,
                       mediump vec3 nCrossH) {
    mediump float alpha = max(roughness * roughness, 0.002);  // keeps alpha a normal half float
    mediump vec4 spread = vec4(nCrossH, nDotH * alpha) * 16.0;  // 16 lifts the squares out of the subnormals
    highp float root = 256.0 * alpha / max(dot(spread, spread), 1e-3);  // its square passes 65504
    mediump float viewTerm = nDotL * length(vec2(nDotV, alpha * sqrt(1.0 - nDotV * nDotV)));
    mediump float lightTerm = nDotV * length(vec2(nDotL, alpha * sqrt(1.0 - nDotL * nDotL)));
    return min(root * root * (0.5 / 3.14159265) / max(viewTerm + lightTerm, 1e-4), 6e4);
}

mediump vec3 bake_fresnel(mediump vec3 f0, mediump float vDotH) {
    mediump float rest = 1.0 - vDotH, squared = rest * rest;
    return mix(f0, vec3(1.0), squared * squared * rest);
}

// Charlie sheen times its visibility term.
mediump float bake_charlie(mediump float roughness, mediump float nDotV, mediump float nDotL, mediump float nDotH) {
    mediump float power = 1.0 / max(roughness * roughness, 0.0049);
    mediump float sine2 = max(1.0 - nDotH * nDotH, 1e-3);  // pow(0, y) is not defined
    return (2.0 + power) * pow(sine2, 0.5 * power) / (8.0 * 3.14159265 * max(nDotL + nDotV - nDotL * nDotV, 1e-2));
}

#endif
