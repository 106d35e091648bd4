// The material that material.glsl has read, under one light.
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

// A white sheen's BRDF times the cosine.
highp float sheenOf(mediump vec3 toLight) {
    mediump float nDotL = clamp(dot(normal, toLight), 0.0, 1.0);
    mediump float nDotH = clamp(dot(normal, normalize(view + toLight + 1e-6 * normal)), 0.0, 1.0);
    return bake_charlie(sheen.a, nDotV, nDotL, nDotH) * nDotL;
}

// The whole BRDF times the cosine. Option: SHEEN.
highp vec3 responseTo(mediump vec3 light) {
    float nDotL = clamp(dot(normal, light), 0.0, 1.0);
    vec3 fgd = bake_fetchFgd(u_fgd, nDotV, roughness);
    highp vec3 response = diffuseColor * (1.0 - specularShare * bake_specularAlbedo(fgd, f0)) * (nDotL / 3.14159265);
    response += highlightOf(light, roughness, fgd);
#ifdef SHEEN
    vec3 sheenAlbedo = bake_sheenAlbedo(bake_fetchFgd(u_fgd, nDotV, sheen.a), sheen.rgb);
    response = response * (1.0 - max(sheenAlbedo.r, max(sheenAlbedo.g, sheenAlbedo.b))) + sheen.rgb * sheenOf(light);
#endif
    return response;
}
