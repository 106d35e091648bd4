// The specular lobe of the material that material.glsl has read, under one light.
#include "../brdf.glsl"
#include "../ibl.glsl"

// The BRDF's specular part times the cosine. `lobeRoughness` is the material's, or more for a light that is wide.
highp vec3 highlightOf(mediump vec3 toLight, mediump float lobeRoughness, mediump vec3 fgd) {
    mediump vec3 halfway = normalize(view + toLight + 1e-6 * normal);  // the sum is zero when looking into the light
    mediump float nDotL = clamp(dot(normal, toLight), 0.0, 1.0);
    mediump float nDotH = clamp(dot(normal, halfway), 0.0, 1.0);
    mediump vec3 tint = bake_fresnel(f0, clamp(dot(view, halfway), 0.0, 1.0)) * bake_multipleScattering(fgd, f0);
    highp float lobe = bake_ggx(lobeRoughness, nDotV, nDotL, nDotH, cross(normal, halfway));
    return tint * (specularShare * lobe * nDotL);
}
